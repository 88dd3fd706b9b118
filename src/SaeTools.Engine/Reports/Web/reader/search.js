// Finds an area as its name, its code or its region is typed.
import { fill, html } from '../shared/dom.js';
import { holdsAll, wordsOf } from '../shared/matching.js';
import { release } from './release.js';
import { select } from './selection.js';
import { whereIs } from './summary.js';
import { formatNumber, say } from './words.js';

const MOST_SUGGESTIONS = 8;

let searchIndex = null;

// Whole words count most, so that "tract 1" finds Tract 1 before Tract 10; then the start of the name.
function placesMatching(typed) {
  const words = wordsOf(typed);
  if (words.length === 0) return [];
  const textOf = place => wordsOf(`${place.name} ${whereIs(place)}`).join(' ');
  searchIndex ??= release.places.map(place => ({ place, text: ` ${textOf(place)} ` }));
  const scoreOf = text => 2 * words.filter(word => text.includes(` ${word} `)).length + text.startsWith(` ${words[0]}`);
  return searchIndex
    .filter(entry => holdsAll(entry.text, words))
    .map(({ place, text }) => ({ place, score: scoreOf(text) }))
    .sort((a, b) => b.score - a.score || a.place.name.length - b.place.name.length)
    .map(entry => entry.place);
}

export class SearchBox {
  #suggestions = [];
  #active = 0;
  #list = html('ul', { id: 'suggestions', role: 'listbox', 'aria-label': say('search.label') });
  #status = html('small', { role: 'status' });
  #popup = html('div', { class: 'popup', hidden: '' }, this.#list, this.#status);
  #input = html('input', {
    id: 'search',
    type: 'text',
    role: 'combobox',
    autocomplete: 'off',
    spellcheck: 'false',
    placeholder: say('search.hint'),
    'aria-autocomplete': 'list',
    'aria-controls': 'suggestions',
    'aria-expanded': 'false',
  });

  element = html(
    'div',
    { class: 'field search', role: 'search' },
    html('label', { for: 'search' }, say('search.label')),
    this.#input,
    this.#popup,
  );

  constructor() {
    this.#input.addEventListener('input', () => this.#suggest());
    this.#input.addEventListener('keydown', event => this.#press(event));
    this.#input.addEventListener('blur', () => this.#setOpen(false));

    // Otherwise the box would lose the focus, and close, before the click.
    this.#popup.addEventListener('mousedown', event => event.preventDefault());
  }

  #setOpen(isOpen) {
    this.#popup.hidden = !isOpen;
    this.#input.setAttribute('aria-expanded', isOpen);
    if (!isOpen) this.#input.removeAttribute('aria-activedescendant');
  }

  #suggest() {
    const matches = placesMatching(this.#input.value);
    this.#suggestions = matches.slice(0, MOST_SUGGESTIONS);
    fill(this.#list, this.#suggestions.map((place, index) => html(
      'li',
      { id: `suggestion${index}`, role: 'option', onclick: () => this.#choose(place) },
      place.name,
      ' ',
      html('small', {}, whereIs(place)),
    )));
    const more = matches.length - this.#suggestions.length;
    const rest = more > 0 && say('search.more', { count: formatNumber(more) });
    fill(this.#status, matches.length === 0 ? say('search.none') : rest);
    this.#input.removeAttribute('aria-activedescendant');
    this.#activate(0);
    this.#setOpen(this.#input.value.trim() !== '');
  }

  #activate(index) {
    const count = this.#suggestions.length;
    if (count === 0) return;
    this.#active = (index + count) % count;
    [...this.#list.children].forEach((option, own) => option.setAttribute('aria-selected', own === this.#active));
    this.#input.setAttribute('aria-activedescendant', `suggestion${this.#active}`);
  }

  #press(event) {
    const actions = {
      ArrowDown: () => this.#activate(this.#active + 1),
      ArrowUp: () => this.#activate(this.#active - 1),
      Enter: () => this.#choose(this.#suggestions[this.#active]),
      Escape: () => this.#setOpen(false),
    };
    if (this.#popup.hidden || event.isComposing || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  #choose(place) {
    if (!place) return;
    this.#input.value = '';
    this.#setOpen(false);
    select({ place });
  }
}
