// The chosen area in every indicator, against its region, the whole and all other areas.
import { button, fill, html, svg } from '../shared/dom.js';
import { figuresOf, isPublished, rankedOf, release, seriesOf } from './release.js';
import { extentOf, linearScale } from './scales.js';
import { onSelection, select, selection } from './selection.js';
import { statementOf } from './statement.js';
import { trendOf } from './trend.js';
import { benchmarksOf } from './verdicts.js';
import { say, scopeOf, shortAmount } from './words.js';

const SPINE = { width: 340, height: 42, middle: 13, side: 8 };

// The area's range, on a strip from the lowest estimate of any area to the highest.
function spineOf(indicator, series, figure) {
  const ranked = rankedOf(series);
  if (ranked.length < 2 || (figure.isApart && figure.place.level !== release.mainLevel)) return null;
  const [low, high] = [ranked.at(-1).estimate, ranked[0].estimate];
  const benchmarks = benchmarksOf(series, figure.place);
  const extent = extentOf([figure, { estimate: low }, { estimate: high }, ...benchmarks]);
  const x = linearScale(extent, SPINE.side, SPINE.width - SPINE.side);
  const { middle } = SPINE;
  const markOf = other => other.place.level.isWhole
    ? svg('path', { class: 'whole', d: `M${x(other.estimate)} 0v${2 * middle}` })
    : svg('path', { class: 'region', d: `M${x(other.estimate)} ${middle - 7}l7 7-7 7-7-7z` });
  const bar = (kind, from, to) => svg('path', { class: kind, d: `M${x(from)} ${middle}H${x(to)}` });
  const baseline = SPINE.height - 3;
  return svg(
    'svg',
    { class: 'chart', viewBox: `0 0 ${SPINE.width} ${SPINE.height}`, 'aria-hidden': true },
    bar('strip', low, high),
    benchmarks.map(markOf),
    figure.lower !== null && bar('chosen-bar', figure.lower, figure.upper),
    svg('path', { class: 'chosen-dot', d: `M${x(figure.estimate)} ${middle}h0` }),
    svg('text', { x: 0, y: baseline }, say('profile.lowest', { value: shortAmount(indicator, low) })),
    svg(
      'text',
      { x: SPINE.width, y: baseline, 'text-anchor': 'end' },
      say('profile.highest', { value: shortAmount(indicator, high) }),
    ),
  );
}

function cardOf(indicator, place, onChoice) {
  const series = seriesOf(indicator, selection.series.period, selection.series.cell);
  const figure = figuresOf(series).get(place);
  return html(
    'article',
    { class: 'card panel' },
    html('h3', {}, button(indicator.title, () => onChoice(indicator), { class: 'link' })),
    html('p', { class: 'subject' }, scopeOf(indicator, series)),
    statementOf(indicator, series, figure),
    isPublished(figure) && spineOf(indicator, series, figure),
    trendOf(indicator, series, place, SPINE.width),
  );
}

// With one indicator, the summary has said it all.
export function profileView(showSummary) {
  const element = html('section', { class: 'profile' });
  const choose = indicator => {
    select({ indicator });
    showSummary();
  };
  onSelection(() => {
    const { place } = selection;
    element.hidden = place === null || release.indicators.length === 1;
    fill(element, !element.hidden && [
      html('h2', {}, say('profile.title', { area: place.name })),
      html('p', {}, html('small', {}, say('profile.reading'))),
      html('div', { class: 'cards' }, release.indicators.map(indicator => cardOf(indicator, place, choose))),
    ]);
  });
  return element;
}
