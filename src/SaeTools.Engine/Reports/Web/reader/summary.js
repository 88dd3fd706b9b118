// What a reader wants first: the chosen area's figure or, until one is chosen, the picture as a whole.
import { button, fill, html } from '../shared/dom.js';
import { benchmarkOf, figuresOf, isPublished, rankedOf, release } from './release.js';
import { onSelection, select, selection } from './selection.js';
import { statementOf } from './statement.js';
import { trendOf } from './trend.js';
import { verdictItem, verdictOf } from './verdicts.js';
import { amount, formatNumber, say, scopeOf } from './words.js';

const SUMMARY_WIDTH = 440;

function subjectOf(indicator, series) {
  return html('p', { class: 'subject' }, [indicator.title, scopeOf(indicator, series)].filter(Boolean).join(' · '));
}

function spreadOf(indicator, ranked) {
  const [highest, lowest] = [ranked[0], ranked.at(-1)];
  return html('p', {}, say('overview.spread', {
    low: amount(indicator, lowest.estimate),
    lowest: lowest.place.distinctName,
    high: amount(indicator, highest.estimate),
    highest: highest.place.distinctName,
  }));
}

function tallyOf(indicator, ranked, whole) {
  const verdicts = ranked.map(figure => verdictOf(figure, whole));
  return html('ul', { class: 'verdicts' }, ['higher', 'lower', 'unclear'].map(verdict => {
    const count = formatNumber(verdicts.filter(own => own === verdict).length);
    return verdictItem(indicator, verdict, say(`overview.${verdict}`, { count }));
  }));
}

function overviewOf(indicator, series) {
  const ranked = rankedOf(series);
  const figures = [...figuresOf(series).values()];
  const lacking = figures.filter(figure => figure.place.level === release.mainLevel && !isPublished(figure)).length;
  const whole = figuresOf(series).get(release.whole);
  const benchmark = whole && benchmarkOf(series, release.whole);
  return [
    html('h2', {}, whole ? whole.place.name : say('overview.title')),
    subjectOf(indicator, series),
    whole && statementOf(indicator, series, whole),
    ranked.length > 1 && spreadOf(indicator, ranked),
    benchmark && ranked.length > 1 && tallyOf(indicator, ranked, benchmark),
    lacking > 0 && html('p', {}, html('small', {}, say('overview.lacking', { count: formatNumber(lacking) }))),
    whole ? trendOf(indicator, series, release.whole, SUMMARY_WIDTH) : html('p', {}, say('overview.prompt')),
  ];
}

export function whereIs(place) {
  const key = place.key !== place.name && !place.level.isWhole && place.key;
  return [key, ...place.groups.map(group => group.name)].filter(Boolean).join(' · ');
}

export function summaryView() {
  const content = html('div', { 'aria-live': 'polite' });
  const element = html('section', { class: 'summary panel', tabindex: -1, 'aria-label': say('overview.label') });
  const clear = button(say('summary.clear'), () => {
    select({ place: null });
    element.focus();
  }, { class: 'clear' });

  onSelection(() => {
    const { indicator, series, place } = selection;
    clear.hidden = place === null;
    fill(content, place === null ? overviewOf(indicator, series) : [
      html('h2', {}, place.name, ' ', html('small', {}, whereIs(place))),
      subjectOf(indicator, series),
      statementOf(indicator, series, figuresOf(series).get(place)),
      trendOf(indicator, series, place, SUMMARY_WIDTH),
    ]);
  });
  return fill(element, clear, content);
}
