// The samples' release on a phone, on paper and for a screen reader.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { PHONE, WIDE, open, overflowOf } from './browser.js';

const link = '#indicator=energy&area=Alderdale';

for (const viewport of [WIDE, PHONE]) {
  test(`fits a width of ${viewport.width} pixels, and passes axe's checks of WCAG`, async t => {
    const page = await open(t, 'reader', { link, viewport });
    await page.evaluate(axe.source);
    const standards = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
    const { violations } = await page.evaluate(runOnly => window.axe.run({ runOnly }), standards);

    assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
    assert.equal(await overflowOf(page), 0);
  });
}

test('prints the whole table, and no controls', async t => {
  const page = await open(t, 'reader', { link });
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));

  assert.equal(await page.locator('tbody tr').count(), 121);
  assert.equal(await page.locator('input:visible, select:visible, .pager button:visible').count(), 0);
});
