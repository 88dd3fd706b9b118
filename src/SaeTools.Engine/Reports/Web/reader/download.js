// The whole release as a CSV file, in the columns of its rows.
import { html } from '../shared/dom.js';
import { figuresOf, release } from './release.js';

// Without this mark, Excel does not take the file for UTF-8.
const BYTE_ORDER_MARK = '\uFEFF';

// A spreadsheet runs a text that starts like a formula, unless an apostrophe precedes it.
function csvCell(value) {
  if (typeof value !== 'string') return value ?? '';
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return `"${text.replaceAll('"', '""')}"`;
}

function csvOfRelease() {
  const hasPeriods = release.periods.length > 0;
  const keyColumns = [...(hasPeriods ? ['Period'] : []), ...release.cellColumns];
  const figureColumns = ['Estimate', 'Lower', 'Upper', 'Quality', 'Note'];
  const lines = [['Area', 'Name', ...keyColumns, 'Indicator', 'Title', 'Unit', ...figureColumns]];
  for (const { name, title, unit, series: all } of release.indicators) {
    for (const series of all) {
      const keys = [...(hasPeriods ? [release.periods[series.period]?.label] : []), ...release.cells[series.cell]];
      for (const { place, estimate, lower, upper, quality, note } of figuresOf(series).values()) {
        lines.push([place.key, place.name, ...keys, name, title, unit, estimate, lower, upper, quality, note]);
      }
    }
  }
  return lines.map(cells => `${cells.map(csvCell).join(',')}\r\n`).join('');
}

export function downloadRelease() {
  const href = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, csvOfRelease()], { type: 'text/csv' }));
  const name = document.title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '').toLowerCase() || 'release';
  html('a', { href, download: `${name}.csv` }).click();
  URL.revokeObjectURL(href);
}
