// The note on the chosen indicator's method and quality.
import { fill, html } from '../shared/dom.js';
import { onSelection, selection } from './selection.js';
import { say } from './words.js';

export function methodView() {
  const element = html('div', { class: 'method' });
  const part = (heading, sentences) =>
    html('div', {}, html('h3', {}, heading), html('ul', {}, sentences.map(text => html('li', {}, text))));
  onSelection(changed => {
    if (!changed.series) return;
    const { title, method, quality } = selection.indicator;
    fill(
      element,
      part(say('about.method', { indicator: title }), method),
      part(say('about.quality'), [...quality, say('about.verdicts')]),
    );
  });
  return element;
}
