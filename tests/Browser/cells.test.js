// Rates by age, standardised for districts and regions and crude for the whole; and the whole's energy bills, which
// lack a district in 2019.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open, rowsOf } from './browser.js';

const rows = rowsOf('cells');
const verdictsOf = page => page.locator('.summary .verdicts').innerText();

test("opens on the sum of an area's cells, and switches to one of them", async t => {
  const page = await open(t, 'cells', { link: '#area=Alderdale' });
  const estimateOf = age => rows.find(row => row.Area === 'Alderdale' && row.age === age).Estimate;
  const shown = async () => Number(await page.locator('.summary .value strong').textContent());

  assert.equal(await shown(), estimateOf(null));
  assert.match(await page.locator('.summary .value').textContent(), /per 100,000/);
  await page.getByLabel('Group (age)').selectOption('old');
  assert.equal(await shown(), estimateOf('old'));
  assert.match(page.url(), /cell=old/);
});

test('sets a standardised rate against another, and not against a crude one', async t => {
  const page = await open(t, 'cells', { link: '#area=Alderdale' });

  assert.match(await verdictsOf(page), /East/);
  assert.doesNotMatch(await verdictsOf(page), /All areas/);
});

test('measures a change from the first period that holds the same areas', async t => {
  const page = await open(t, 'cells', { link: '#indicator=energy' });

  assert.match(await verdictsOf(page), /Higher than in 2020/);
});
