// Every area's estimate and range, from the highest down. The arrow keys move through them.
import { clamp, fill, html, svg } from '../shared/dom.js';
import { benchmarkOf, rankedOf, release } from './release.js';
import { extentOf, linearScale, ticksOf } from './scales.js';
import { onSelection, select, selection } from './selection.js';
import { addTooltip } from './tooltip.js';
import { describe, say } from './words.js';

// In the chart's own units, which are about pixels.
const CHART = { width: 440, top: 22, bottom: 24, side: 14, crowded: 220, namedRow: 20, names: 130 };
const MOST_NAMED_ROWS = 30;
const LONGEST_NAME = 20;
const LETTER_WIDTH = 9.5;
const RANK_TICKS = 5;

const shortened = (name, longest) => name.length > longest ? `${[...name].slice(0, longest - 1).join('')}…` : name;

class RankLayout {
  constructor(ranked, whole) {
    this.isNamed = ranked.length <= MOST_NAMED_ROWS;
    this.rowHeight = this.isNamed ? CHART.namedRow : CHART.crowded / ranked.length;
    this.bottom = CHART.top + this.rowHeight * ranked.length;
    this.left = this.isNamed ? CHART.names : CHART.side;
    this.extent = extentOf(whole ? ranked.concat(whole) : ranked);
    this.x = linearScale(this.extent, this.left, CHART.width - CHART.side);
  }

  y(rank) {
    return CHART.top + (rank + 0.5) * this.rowHeight;
  }

  rankAt(y) {
    return Math.floor((y - CHART.top) / this.rowHeight);
  }

  bar(figure, rank) {
    return figure.lower === null ? '' : `M${this.x(figure.lower)} ${this.y(rank)}H${this.x(figure.upper)}`;
  }

  dot(figure, rank) {
    return `M${this.x(figure.estimate)} ${this.y(rank)}h0`;
  }
}

function rankAxis(layout) {
  return ticksOf(layout.extent, layout.isNamed ? RANK_TICKS - 1 : RANK_TICKS).map(({ value, label }) => [
    svg('path', { class: 'grid', d: `M${layout.x(value)} ${CHART.top}V${layout.bottom}` }),
    svg('text', { x: layout.x(value), y: layout.bottom + 16, 'text-anchor': 'middle' }, label),
  ]);
}

// Thousands of areas are two paths, not thousands of elements.
function rankMarks(layout, ranked) {
  const barWidth = clamp(0.7 * layout.rowHeight, 0.25, 6);
  const dotWidth = clamp(layout.rowHeight, 2.5, 8);
  const nameOf = (figure, rank) => svg(
    'text',
    { x: layout.left - 8, y: layout.y(rank) + 4, 'text-anchor': 'end' },
    shortened(figure.place.name, LONGEST_NAME),
  );
  return [
    svg('path', { class: 'bars', 'stroke-width': barWidth, d: ranked.map(layout.bar, layout).join('') }),
    svg('path', { class: 'dots', 'stroke-width': dotWidth, d: ranked.map(layout.dot, layout).join('') }),
    layout.isNamed && ranked.map(nameOf),
  ];
}

function wholeLine(layout, whole) {
  const x = layout.x(whole.estimate);
  const labelX = clamp(x, 3 * CHART.side, CHART.width - 3 * CHART.side);
  return [
    svg('path', { class: 'whole', d: `M${x} ${CHART.top - 4}V${layout.bottom}` }),
    svg('text', { x: labelX, y: CHART.top - 9, 'text-anchor': 'middle' }, whole.place.name),
  ];
}

// The name stands on whichever side of the range has more room.
function chosenMark(layout, figure, rank) {
  const start = layout.x(figure.lower ?? figure.estimate);
  const end = layout.x(figure.upper ?? figure.estimate);
  const room = Math.max(CHART.width - end, start);
  const isAfter = room > start;
  const place = { x: isAfter ? end + 8 : start - 8, y: layout.y(rank) + 4, 'text-anchor': isAfter ? 'start' : 'end' };
  const name = shortened(figure.place.name, Math.max(2, Math.floor(room / LETTER_WIDTH)));
  return [
    svg('path', { class: 'chosen-bar', d: layout.bar(figure, rank) }),
    svg('path', { class: 'chosen-dot', d: layout.dot(figure, rank) }),
    !layout.isNamed && svg('text', { class: 'chosen-name', ...place }, name),
  ];
}

export class RankingView {
  #ranked = [];
  #layout = null;
  #chosen = svg('g');
  #picture = svg('svg', {
    class: 'chart',
    role: 'slider',
    tabindex: 0,
    'aria-label': say('ranking.title'),
    'aria-orientation': 'vertical',
    'aria-valuemin': 1,
  });

  element = html(
    'figure',
    { class: 'ranking panel' },
    html('figcaption', {}, html('h2', {}, say('ranking.title')), html('small', {}, say('ranking.reading'))),
    this.#picture,
  );

  constructor() {
    this.#picture.addEventListener('click', event => this.#choose(this.#figureAt(event)));
    this.#picture.addEventListener('keydown', event => this.#step(event));
    addTooltip(this.#picture, event => {
      const figure = this.#figureAt(event);
      return figure ? describe(selection.indicator, figure.place, figure) : null;
    });
    onSelection(changed => {
      if (changed.series) this.#draw();
      this.#markChosen();
    });
  }

  get #rank() {
    return this.#ranked.findIndex(figure => figure.place === selection.place);
  }

  #choose(figure) {
    if (figure) select({ place: figure.place });
  }

  #figureAt(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.#picture.getScreenCTM().inverse());
    return this.#ranked[this.#layout.rankAt(point.y)];
  }

  #step(event) {
    const count = this.#ranked.length;
    const leap = Math.ceil(count / 10);
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -leap, PageDown: leap, Home: -count, End: count };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    this.#choose(this.#ranked[clamp(this.#rank + moves[event.key], 0, count - 1)]);
  }

  #draw() {
    this.#ranked = rankedOf(selection.series);
    this.element.hidden = this.#ranked.length < 2;
    if (this.element.hidden) return;
    const whole = release.whole && benchmarkOf(selection.series, release.whole);
    const layout = new RankLayout(this.#ranked, whole);
    this.#layout = layout;
    this.#picture.setAttribute('viewBox', `0 0 ${CHART.width} ${layout.bottom + CHART.bottom}`);
    this.#picture.setAttribute('aria-valuemax', this.#ranked.length);
    const marks = rankMarks(layout, this.#ranked);
    fill(this.#picture, rankAxis(layout), marks, whole && wholeLine(layout, whole), this.#chosen);
  }

  #markChosen() {
    if (this.element.hidden) return;
    const rank = this.#rank;
    const figure = this.#ranked[rank];
    fill(this.#chosen, figure && chosenMark(this.#layout, figure, rank));
    const text = figure ? describe(selection.indicator, figure.place, figure) : say('ranking.keys');
    this.#picture.setAttribute('aria-valuenow', Math.max(rank, 0) + 1);
    this.#picture.setAttribute('aria-valuetext', text);
  }
}
