// One figure in large type, with its rating and a plain sentence.
import { html } from '../shared/dom.js';
import { isPublished } from './release.js';
import { comparisonsOf } from './verdicts.js';
import { qualityOf, say, shortAmount, wordedUnit } from './words.js';

export function ratingOf(figure) {
  const isDoubtful = figure.quality === 'Caution' || figure.quality === 'Unreliable';
  const kind = isDoubtful ? figure.quality.toLowerCase() : 'plain';
  return figure.quality !== null && html('span', { class: `tag ${kind}` }, qualityOf(figure));
}

function sentenceOf(indicator, figure) {
  if (figure.lower === null) return say('figure.noRange');
  if (figure.lower === figure.upper) return say('figure.exact');
  const blanks = { lower: shortAmount(indicator, figure.lower), upper: shortAmount(indicator, figure.upper) };
  return say('figure.range', blanks);
}

export function statementOf(indicator, series, figure) {
  if (!isPublished(figure)) return html('p', { class: 'absent' }, figure?.note ?? say('figure.none'));
  return [
    html(
      'p',
      { class: 'value' },
      html('strong', {}, shortAmount(indicator, figure.estimate)),
      wordedUnit(indicator) && [' ', html('span', {}, indicator.unit)],
      ' ',
      ratingOf(figure),
      figure.note !== null && [' ', html('span', { class: 'tag caution' }, figure.note)],
    ),
    html('p', {}, sentenceOf(indicator, figure)),
    comparisonsOf(indicator, series, figure),
  ];
}
