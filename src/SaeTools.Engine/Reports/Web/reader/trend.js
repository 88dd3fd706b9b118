// One place's figures over the periods, with their range, beside those of the whole.
import { html, svg } from '../shared/dom.js';
import { benchmarkOf, figuresOf, historyOf, isPublished, release } from './release.js';
import { extentOf, linearScale, ticksOf } from './scales.js';
import { say, shortAmount } from './words.js';

const TREND = { height: 120, top: 8, bottom: 22, right: 10, letter: 7, ticks: 3 };

// The stretches of published figures. A line must not cross a suppressed period, which it would help to guess.
function stretchesOf(points) {
  const stretches = [[]];
  for (const point of points) {
    if (isPublished(point.figure)) stretches.at(-1).push(point);
    else stretches.push([]);
  }
  return stretches.filter(stretch => stretch.length > 0);
}

// Null where the place has fewer than two published periods.
export function trendOf(indicator, series, place, width) {
  const history = historyOf(indicator, series);
  const pointsOf = find => history.map(own => ({ period: release.periods[own.period], figure: find(own) }));
  const own = stretchesOf(pointsOf(each => figuresOf(each).get(place)));
  if (own.flat().length < 2) return null;
  const showsWhole = release.whole !== null && place !== release.whole && !own[0][0].figure.isApart;
  const whole = showsWhole ? stretchesOf(pointsOf(each => benchmarkOf(each, release.whole))) : [];

  const extent = extentOf([...own.flat(), ...whole.flat()].map(point => point.figure));
  const ticks = ticksOf(extent, TREND.ticks);
  const left = TREND.letter * Math.max(0, ...ticks.map(tick => tick.label.length)) + 12;
  const [first, last] = [history[0], history.at(-1)].map(each => release.periods[each.period]);
  const x = linearScale([first.step, last.step], left, width - TREND.right);
  const y = linearScale(extent, TREND.height - TREND.bottom, TREND.top);

  const at = ({ period, figure }, end = 'estimate') => `${x(period.step)} ${y(figure[end] ?? figure.estimate)}`;
  const along = (points, end) => points.map(point => at(point, end)).join(' ');
  const lines = stretches => stretches.map(stretch => `M${along(stretch)}`).join('');
  const bands = own.map(stretch => `M${along(stretch, 'upper')} ${along([...stretch].reverse(), 'lower')}z`).join('');
  const current = own.flat().find(point => point.period === release.periods[series.period]);
  const spoken = own.flat().map(point => `${point.period.label}: ${shortAmount(indicator, point.figure.estimate)}`);
  const baseline = TREND.height - 5;
  const picture = svg(
    'svg',
    { class: 'chart', viewBox: `0 0 ${width} ${TREND.height}`, role: 'img', 'aria-label': spoken.join('; ') },
    ticks.map(({ value, label }) => [
      svg('path', { class: 'grid', d: `M${left} ${y(value)}H${width - TREND.right}` }),
      svg('text', { x: left - 8, y: y(value) + 4, 'text-anchor': 'end' }, label),
    ]),
    svg('text', { x: left, y: baseline }, first.label),
    svg('text', { x: width - TREND.right, y: baseline, 'text-anchor': 'end' }, last.label),
    svg('path', { class: 'band', d: bands }),
    svg('path', { class: 'whole', d: lines(whole) }),
    svg('path', { class: 'line', d: lines(own) }),
    svg('path', { class: 'dots', 'stroke-width': 5, d: own.flat().map(point => `M${at(point)}h0`).join('') }),
    current && svg('path', { class: 'chosen-dot', d: `M${at(current)}h0` }),
  );
  const reading = say(whole.length > 0 ? 'trend.readingWithWhole' : 'trend.reading', { whole: release.whole?.name });
  return html('figure', { class: 'trend' }, picture, html('figcaption', {}, html('small', {}, reading)));
}
