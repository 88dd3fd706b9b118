// What may be said of two published figures.
import { html } from '../shared/dom.js';
import { benchmarkOf, figuresOf, historyOf, isPublished, release } from './release.js';
import { say, shortAmount } from './words.js';

const SIGNS = { higher: '▲', lower: '▼', unclear: '●' };

// Ranges that do not overlap differ whatever the correlation of their errors, which a release does not hold.
export function verdictOf(figure, other) {
  if (figure.lower === null || other.lower === null) return 'unclear';
  if (figure.lower > other.upper) return 'higher';
  return figure.upper < other.lower ? 'lower' : 'unclear';
}

// "better", "worse", or null where the publisher has not said which way is good.
function meritOf(indicator, verdict) {
  if (indicator.better === null || verdict === 'unclear') return null;
  return indicator.better === verdict ? 'better' : 'worse';
}

export function verdictItem(indicator, verdict, text) {
  const merit = meritOf(indicator, verdict);
  return html(
    'li',
    { class: merit ?? verdict },
    html('span', { class: 'sign', 'aria-hidden': true }, SIGNS[verdict]),
    html('span', {}, text, merit && [' ', html('b', { class: `tag ${merit}` }, say(`compare.${merit}`))]),
  );
}

// The published figures of the place's groups, and of the whole.
export function benchmarksOf(series, place) {
  const wider = [...place.groups, release.whole].filter(other => other !== null && other !== place);
  return wider.map(other => benchmarkOf(series, other)).filter(figure => figure !== null);
}

// A figure against its region, the whole, and its own earliest period that was made in the same way.
export function comparisonsOf(indicator, series, figure) {
  const item = (kind, other, name) => {
    const verdict = verdictOf(figure, other);
    const text = say(`${kind}.${verdict}`, { other: name, value: shortAmount(indicator, other.estimate) });
    return verdictItem(indicator, verdict, text);
  };
  const benchmarks = figure.isApart ? [] : benchmarksOf(series, figure.place);
  const items = benchmarks.map(other => item('compare', other, other.place.name));

  const then = own => figuresOf(own).get(figure.place);
  const isAlike = own => isPublished(then(own)) && then(own).makeup === figure.makeup;
  const first = historyOf(indicator, series).find(own => own.period < series.period && isAlike(own));
  if (first) items.push(item('change', then(first), release.periods[first.period].label));
  return items.length > 0 && html('ul', { class: 'verdicts' }, items);
}
