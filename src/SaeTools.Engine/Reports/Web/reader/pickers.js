// The lists from which the indicator, the period and the cell are chosen.
import { fill, html } from '../shared/dom.js';
import { historyOf, release } from './release.js';
import { onSelection, select, selection } from './selection.js';
import { cellName, say } from './words.js';

// choices() gives pairs of an index and a label. With one choice there is nothing to pick.
export function picker(id, label, choices, current, choose) {
  const list = html('select', { id, onchange: () => choose(Number(list.value)) });
  const element = html('div', { class: `field ${id}` }, html('label', { for: id }, label), list);
  let shown = '';
  onSelection(() => {
    const options = choices();
    element.hidden = options.length < 2;

    // New options would close a list that the keyboard is moving through.
    if (shown !== String(options)) fill(list, options.map(([value, text]) => html('option', { value }, text)));
    shown = String(options);
    list.value = current();
  });
  return element;
}

export function pickers() {
  const cells = () => [...new Set(selection.indicator.series.map(series => series.cell))];
  const periods = () => historyOf(selection.indicator, selection.series).map(series => series.period).reverse();
  return [
    picker(
      'indicator',
      say('picker.indicator'),
      () => release.indicators.map((indicator, index) => [index, indicator.title]),
      () => release.indicators.indexOf(selection.indicator),
      index => select({ indicator: release.indicators[index] }),
    ),
    picker(
      'period',
      say('column.period'),
      () => periods().map(period => [period, release.periods[period].label]),
      () => selection.series.period,
      period => select({ period }),
    ),
    picker(
      'cell',
      say('picker.cell', { columns: release.cellColumns.join(', ') }),
      () => cells().map(cell => [cell, cellName(release.cells[cell])]),
      () => selection.series.cell,
      cell => select({ cell }),
    ),
  ];
}
