// The table of the chosen indicator's figures.
import { button, fill, html } from '../shared/dom.js';
import { PagedTable } from '../shared/table.js';
import { downloadRelease } from './download.js';
import { picker } from './pickers.js';
import { figuresOf, isPublished, release } from './release.js';
import { onSelection, select, selection } from './selection.js';
import { ratingOf } from './statement.js';
import { whereIs } from './summary.js';
import { formatNumber, qualityOf, rangeOf, say, scopeOf, shortAmount, wordedUnit } from './words.js';

const ROWS_ON_SCREEN = 15;

// About ten sheets of paper. A longer table prints the rows that are on show.
const ROWS_IN_PRINT = 500;

function figureColumns(indicator, choose) {
  const column = (key, isText, cell, sortKey) => ({ heading: say(`column.${key}`), isText, cell, key: sortKey });
  const nameOf = ({ place }) => [
    button(place.name, () => choose(place), { class: 'link' }),
    ' ',
    html('small', {}, whereIs(place)),
  ];
  const estimateOf = figure => isPublished(figure) && shortAmount(indicator, figure.estimate);
  const likelyRange = figure => figure.lower !== null && rangeOf(indicator, figure.lower, figure.upper);
  const remarks = figure => [isPublished(figure) && ratingOf(figure), ' ', html('small', {}, figure.note)];
  return [
    column('area', true, nameOf, figure => figure.place.name),
    column('estimate', false, estimateOf, figure => figure.estimate),
    column('range', false, likelyRange, figure => figure.lower),
    column('quality', true, remarks, qualityOf),
  ];
}

export function figuresView(showSummary) {
  const table = new PagedTable({
    language: release.words.language,
    pageRows: ROWS_ON_SCREEN,
    printRows: ROWS_IN_PRINT,
    labels: { previous: say('table.previous'), next: say('table.next'), all: say('table.all') },
    status: (first, last, count) =>
      say('table.status', { first: formatNumber(first), last: formatNumber(last), count: formatNumber(count) }),
    isCurrent: figure => figure.place === selection.place,
  });
  const caption = html('p', { class: 'subject' });
  let level = release.mainLevel;

  const choose = place => {
    select({ place });
    showSummary();
  };

  // The whole heads the table of any level.
  function draw() {
    const { indicator, series } = selection;
    const figures = [...figuresOf(series).values()];
    const whole = figures.filter(figure => figure.place.level.isWhole);
    const own = figures.filter(figure => figure.place.level === level && !level.isWhole);
    table.setColumns(figureColumns(indicator, choose));
    table.setRows(whole.concat(own));
    fill(caption, [indicator.title, wordedUnit(indicator), scopeOf(indicator, series)].filter(Boolean).join(' · '));
  }

  onSelection(changed => {
    const wanted = selection.place?.level.isWhole === false ? selection.place.level : level;
    const movesLevel = changed.place && wanted !== level;
    if (movesLevel) level = wanted;
    if (changed.series || movesLevel) draw();
    else table.revealCurrent();
  });
  const levelPicker = picker(
    'level',
    say('table.level'),
    () => release.levels.flatMap((own, index) => own.isWhole ? [] : [[index, own.name]]),
    () => release.levels.indexOf(level),
    index => {
      level = release.levels[index];
      draw();
    },
  );
  const heading = html('div', {}, html('h2', {}, say('table.title')), caption);
  const download = button(say('table.download'), downloadRelease, { class: 'primary' });
  return html(
    'section',
    { class: 'figures panel' },
    html('div', { class: 'figures-top' }, heading, levelPicker, download),
    table.table,
    table.pager,
  );
}
