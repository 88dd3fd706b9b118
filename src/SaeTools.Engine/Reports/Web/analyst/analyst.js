// The analyst's page: long tables sort and filter, lists of trends filter, and maps zoom.
import { fill, html } from '../shared/dom.js';
import { holdsAll, plain, wordsOf } from '../shared/matching.js';
import { PagedTable } from '../shared/table.js';
import { Zoom } from '../shared/zoom.js';

const PAGE_ROWS = 200;

const counted = number => number.toLocaleString('en');

// Calls show with the items that hold all the typed words, and with a description of the filter.
function addFilter(box, items, textOf, show) {
  let texts = null;
  const search = html('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter' });
  search.addEventListener('input', () => {
    const words = wordsOf(search.value);
    texts ??= items.map(item => plain(textOf(item)));
    const description = words.length > 0 ? `, filtered by "${search.value.trim()}"` : '';
    show(items.filter((_, index) => holdsAll(texts[index], words)), description);
  });
  const tools = html('div', { class: 'tools' }, search);
  box.prepend(tools);
  return tools;
}

// The first rows stand in the page, for a reader without scripts. The others follow as data.
function readRows(box) {
  const first = [...box.querySelectorAll('tbody > tr')].map(row => [...row.cells].map(cell => cell.textContent));
  return first.concat(JSON.parse(box.querySelector('script')?.textContent ?? '[]'));
}

function readColumns(table) {
  return [...table.querySelectorAll('th')].map((heading, index) => {
    const isText = !table.classList.contains(`n${index + 1}`);
    const parse = text => isText ? text : parseFloat(text.replaceAll(',', ''));
    const key = row => row[index] === '' ? null : parse(row[index]);
    return { heading: heading.textContent, isText, cell: row => row[index], key };
  });
}

function enhanceTable(box) {
  const rows = readRows(box);
  const columns = readColumns(box.querySelector('table'));
  let filter = '';
  const table = new PagedTable({
    language: 'en',
    pageRows: PAGE_ROWS,
    printRows: Infinity,
    labels: { previous: 'Previous', next: 'Next', all: 'Show all' },
    status: (first, last, count) => `${counted(first)} to ${counted(last)} of ${counted(count)}${filter}`,
  });
  table.setColumns(columns);
  table.setRows(rows);
  fill(box, html('div', { class: 'scroll', tabindex: 0 }, table.table));

  // A code must not be found among the digits of the figures.
  const textOf = row => row.filter((_, index) => columns[index].isText).join(' ');
  const tools = addFilter(box, rows, textOf, (matching, description) => {
    filter = description;
    table.setRows(matching);
  });
  tools.append(table.pager);
}

function enhanceTrends(box) {
  const list = box.querySelector('.trends');
  const trends = [...list.children];
  const status = html('output');
  const tools = addFilter(box, trends, trend => trend.firstChild.textContent, (matching, description) => {
    fill(list, matching);
    status.textContent = `${counted(matching.length)} of ${counted(trends.length)}${description}`;
  });
  tools.append(status);
}

for (const box of document.querySelectorAll('.rows')) {
  if (box.querySelector('.trends')) enhanceTrends(box);
  else enhanceTable(box);
}
for (const figure of document.querySelectorAll('.map')) {
  const zoom = new Zoom(figure.querySelector('svg'));
  figure.prepend(zoom.buttons({ zoomIn: 'Zoom in', zoomOut: 'Zoom out', reset: 'Reset' }));
}
