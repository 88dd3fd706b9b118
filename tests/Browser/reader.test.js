// The samples' release: income, poverty and six years of energy bills, by district, by region and in all.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { downloadedRows, open, rowsOf } from './browser.js';

const rows = rowsOf('reader');
const dollars = number => `$${number.toLocaleString('en')}`;

const figureOf = (area, indicator, period = '') =>
  rows.find(row => row.Area === area && row.Indicator === indicator && `${row.Period ?? ''}` === `${period}`);

const summaryOf = page => page.locator('.summary').innerText();
const chosenName = page => page.locator('.summary h2').evaluate(heading => heading.firstChild.textContent);
const shownValue = page => page.locator('.summary .value strong').textContent();

test('opens on the whole, and counts the districts that clearly differ from it', async t => {
  const page = await open(t, 'reader');
  const whole = figureOf('All', 'income');
  const districts = rows.filter(row => row.Indicator === 'income').slice(0, 120);
  const higher = districts.filter(row => row.Lower > whole.Upper);

  assert.equal(await chosenName(page), 'All areas');
  assert.equal(await shownValue(page), dollars(whole.Estimate));
  assert.ok((await summaryOf(page)).includes(`Areas clearly higher: ${higher.length} Better`));
  assert.ok(await page.locator('*').count() < rows.length / 2, 'Only what is on show is drawn.');
  const map = await page.locator('.map > svg').boundingBox();
  assert.ok(map.y + map.height <= page.viewportSize().height, 'The map fits the window.');
});

test('finds an area by search, and shows it in every view', async t => {
  const page = await open(t, 'reader');
  const { Estimate, Lower, Upper } = figureOf('Wrencombe', 'income');
  await page.getByLabel('Find your area').first().fill('WRENC');
  await page.getByRole('option', { name: 'Wrencombe' }).click();

  assert.equal(await shownValue(page), dollars(Estimate));
  assert.ok((await summaryOf(page)).includes(`between ${dollars(Lower)} and ${dollars(Upper)}`));
  assert.match(await summaryOf(page), /Higher than All areas .* Better/);
  assert.equal(await page.locator('.ranking .chosen-name').textContent(), 'Wrencombe');
  assert.equal(await page.locator('tr[aria-current=true] button').textContent(), 'Wrencombe');
  assert.notEqual(await page.locator('.map .chosen').getAttribute('d'), '');
  assert.deepEqual(await page.locator('.card h3').allTextContents(), ['Income', 'Poverty', 'Energy bill']);
});

test('finds an area by a click on the map, on the chart or in the table', async t => {
  const page = await open(t, 'reader');
  const shape = page.locator('.shapes path').nth(5);
  await shape.hover();
  const [name] = (await page.locator('.tooltip').textContent()).split(':');
  await shape.click();
  assert.equal(await chosenName(page), name);
  assert.equal(await page.locator('.map .chosen').getAttribute('d'), await shape.getAttribute('d'));

  await page.getByRole('slider').click();
  assert.notEqual(await chosenName(page), name);

  await page.getByLabel('Show').selectOption('region');
  await page.getByRole('button', { name: 'East', exact: true }).click();
  assert.equal(await shownValue(page), dollars(figureOf('East', 'income').Estimate));
});

test('switches indicator and period, and keeps the area', async t => {
  const page = await open(t, 'reader', { link: '#area=Alderdale' });
  const colours = () => page.locator('.shapes path').evaluateAll(paths => paths.map(own => own.getAttribute('fill')));
  const before = await colours();

  await page.getByLabel('Indicator').selectOption('Energy bill');
  assert.equal(await shownValue(page), dollars(figureOf('Alderdale', 'energy', 2024).Estimate));
  assert.notDeepEqual(await colours(), before);
  await page.getByLabel('Period').selectOption('2021');
  assert.equal(await shownValue(page), dollars(figureOf('Alderdale', 'energy', 2021).Estimate));
  assert.equal(new URL(page.url()).hash, '#indicator=energy&period=2021&area=Alderdale');
});

test('follows a link to a selection, and passes over what the release lacks', async t => {
  const page = await open(t, 'reader', { link: '#indicator=energy&period=2020&area=Alderdale' });
  assert.equal(await shownValue(page), dollars(figureOf('Alderdale', 'energy', 2020).Estimate));

  await page.evaluate(() => location.assign('#indicator=gone&period=1066&area=Atlantis'));
  await page.locator('.summary h2', { hasText: 'All areas' }).waitFor();
  assert.equal(await shownValue(page), dollars(figureOf('All', 'income').Estimate));
});

test('gives a suppressed area its reason, and no figure, colour or rank', async t => {
  const { Area, Note } = rows.find(row => row.Quality === 'Suppressed');
  const page = await open(t, 'reader', { link: `#area=${Area}` });
  const outline = await page.locator('.map .chosen').getAttribute('d');

  assert.equal(await page.locator('.summary .absent').textContent(), Note);
  assert.equal(await page.locator('.summary .value, .ranking .chosen-dot').count(), 0);
  assert.equal(await page.locator(`.shapes [d="${outline}"]`).getAttribute('fill'), 'url(#suppressed)');
});

test('downloads the rows that it was made from', async t => {
  const page = await open(t, 'reader');
  const downloaded = await downloadedRows(page, () => page.getByText('Download all').click());

  const named = row => ({ ...row, Name: row.Area === 'All' ? 'All areas' : row.Name });
  const expected = rows.map(row => Object.values(named(row)).map(value => `${value ?? ''}`));
  assert.deepEqual(downloaded[0], Object.keys(rows[0]));
  assert.deepEqual(downloaded.slice(1).sort(), expected.sort());
});

test('does all of that by keyboard', async t => {
  const page = await open(t, 'reader');
  const { keyboard } = page;
  async function tabTo(selector) {
    for (let presses = 0; presses < 40; presses++) {
      await keyboard.press('Tab');
      if (await page.evaluate(wanted => document.activeElement.matches(wanted), selector)) return;
    }
    assert.fail(`Tab does not reach ${selector}.`);
  }

  await keyboard.press('Tab');
  await keyboard.type('alderd');
  await keyboard.press('Enter');
  await tabTo('#indicator');
  await keyboard.press('End');
  await tabTo('#period');
  await keyboard.press('ArrowDown');
  assert.equal(await shownValue(page), dollars(figureOf('Alderdale', 'energy', 2023).Estimate));

  await tabTo('[role=slider]');
  await keyboard.press('Home');
  const estimates = rows.filter(row => Number(row.Period) === 2023).map(row => row.Estimate);
  assert.equal(await shownValue(page), dollars(Math.max(...estimates)));

  await tabTo('.primary');
  assert.equal((await downloadedRows(page, () => keyboard.press('Enter'))).length, rows.length + 1);
});
