// Prints the median seconds until a page is first painted whole, and then its number of elements.
// Usage: node open-page.js <Chromium's path> <page>
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const RUNS = 5;

const [executablePath, file] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
const runs = [];
while (runs.length < RUNS) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  runs.push(await page.evaluate(async () => {
    // The second frame begins when the first has been drawn.
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return { seconds: performance.now() / 1000, elements: document.querySelectorAll('*').length };
  }));
  await page.close();
}
await browser.close();
const median = runs.sort((a, b) => a.seconds - b.seconds)[Math.floor(RUNS / 2)];
console.log(`${median.seconds}\n${median.elements}`);
