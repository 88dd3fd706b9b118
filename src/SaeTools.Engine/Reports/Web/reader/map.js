// The shaded map, with its legend.
import { fill, html, svg } from '../shared/dom.js';
import { Zoom } from '../shared/zoom.js';
import { figuresOf, isPublished, rankedOf, release } from './release.js';
import { onSelection, select, selection } from './selection.js';
import { classesOf, colourOf } from './shades.js';
import { addTooltip } from './tooltip.js';
import { describe, rangeOf, say, scopeOf, shortAmount, wordedUnit } from './words.js';

const NO_FIGURE = '#e3e6e9';

// The side of a pattern's tile, in pixels.
const TILE = 6;

// The map zooms until a chosen area takes at least this share of it.
const LEAST_SHARE_OF_VIEW = 0.04;

function patternsOf() {
  const tile = (id, ...marks) =>
    svg('pattern', { id, width: TILE, height: TILE, patternUnits: 'userSpaceOnUse' }, marks);
  const dot = (at, colour) => svg('circle', { cx: at, cy: at, r: 0.9, fill: colour, stroke: 'none' });
  return [
    tile(
      'suppressed',
      svg('path', { d: `M0 0H${TILE}V${TILE}H0z`, fill: '#fff', stroke: 'none' }),
      svg('path', { d: `M0 0H1.3V${TILE}H0z`, fill: '#7a8590', stroke: 'none' }),
    ),

    // One of the two dots shows on any shade.
    tile('unreliable', dot(TILE / 4, '#fff'), dot(3 * TILE / 4, '#333')),
  ];
}

function insetOf({ x, y, width, height, scale, baseline, fontSize }) {
  return [
    svg('rect', { class: 'inset', x, y, width, height }),
    scale && svg('text', { x, y: baseline, 'font-size': fontSize }, say('map.scale', { scale })),
  ];
}

function legendOf(indicator, classes, marks) {
  const entry = (swatch, text) => html('li', {}, swatch, text);
  const shaded = colour => svg('svg', { 'aria-hidden': true }, svg('rect', { fill: colour }));
  const range = ({ low, high }) => low === high ? shortAmount(indicator, low) : rangeOf(indicator, low, high);
  return [
    classes.map(own => entry(shaded(own.colour), range(own))),
    marks.has('Unreliable') && entry(html('i', { class: 'dotted' }), say('quality.Unreliable')),
    marks.has('Suppressed') && entry(html('i', { class: 'hatched' }), say('quality.Suppressed')),
    marks.has('none') && entry(shaded(NO_FIGURE), say('figure.none')),
  ];
}

export class MapView {
  #shapes = release.map.shapes.map(([place, outline]) => ({
    place: release.places[place] ?? null,
    outline,
    path: svg('path', { d: outline }),
  }));

  #patterns = patternsOf();
  #doubts = svg('path', { class: 'overlay', fill: 'url(#unreliable)', stroke: 'none' });
  #outlines = ['halo', 'chosen'].map(kind => svg('path', { class: `overlay ${kind}` }));
  #caption = html('figcaption');
  #legend = html('ul', { class: 'legend' });
  #picture;
  #zoom;

  constructor() {
    const { width, height, border, insets } = release.map;
    this.#picture = svg(
      'svg',
      { viewBox: `0 0 ${width} ${height}`, 'stroke-width': border, role: 'img', tabindex: 0 },
      svg('defs', {}, this.#patterns),
      svg('g', { class: 'shapes' }, this.#shapes.map(shape => shape.path)),
      insets.map(insetOf),
      this.#doubts,
      this.#outlines,
    );
    this.#picture.style.setProperty('--shape', width / height);
    this.#zoom = new Zoom(this.#picture, () => this.#scalePatterns());
    const labels = { zoomIn: say('map.zoomIn'), zoomOut: say('map.zoomOut'), reset: say('map.reset') };
    const top = html('div', { class: 'map-top' }, this.#legend, this.#zoom.buttons(labels));
    this.element = html('figure', { class: 'map panel' }, this.#caption, top, this.#picture);

    this.#followPointer();
    new ResizeObserver(() => this.#scalePatterns()).observe(this.#picture);
    onSelection(changed => {
      if (changed.series) this.#shade();
      if (changed.place) this.#markChosen();
    });
  }

  #followPointer() {
    const placeOf = new Map(this.#shapes.map(shape => [shape.path, shape.place]));
    this.#picture.addEventListener('click', event => {
      const place = placeOf.get(event.target);
      if (place && !this.#zoom.wasDragged) select({ place }, 'map');
    });
    addTooltip(this.#picture, event => {
      const place = placeOf.get(event.target);
      return place ? describe(selection.indicator, place, figuresOf(selection.series).get(place)) : null;
    });
  }

  #shade() {
    const { indicator, series } = selection;
    const classes = classesOf(rankedOf(series));
    const marks = new Set();
    const doubtful = [];
    for (const { place, outline, path } of this.#shapes) {
      const figure = figuresOf(series).get(place);
      if (isPublished(figure)) {
        path.setAttribute('fill', colourOf(classes, figure.estimate));
        marks.add(figure.quality);
        if (figure.quality === 'Unreliable') doubtful.push(outline);
      } else {
        const isSuppressed = figure?.quality === 'Suppressed';
        path.setAttribute('fill', isSuppressed ? 'url(#suppressed)' : NO_FIGURE);
        marks.add(isSuppressed ? 'Suppressed' : 'none');
      }
    }
    this.#doubts.setAttribute('d', doubtful.join(''));
    fill(this.#legend, legendOf(indicator, classes, marks));
    const details = [wordedUnit(indicator), scopeOf(indicator, series)].filter(Boolean).join(' · ');
    fill(this.#caption, html('h2', {}, indicator.title), details !== '' && html('small', {}, details));
    this.#picture.setAttribute('aria-label', say('map.description', { indicator: indicator.title }));
  }

  // A group is marked by its areas. A click leaves the view alone, since the reader is looking at it.
  #markChosen() {
    const { place, origin } = selection;
    const isChosen = shape => shape.place !== null && (shape.place === place || shape.place.groups.includes(place));
    const chosen = this.#shapes.filter(isChosen);
    const isGroup = chosen.length > 0 && place.level !== release.mainLevel;
    for (const shape of this.#shapes) shape.path.classList.toggle('faded', isGroup && !isChosen(shape));
    const outline = isGroup ? '' : chosen.map(shape => shape.outline).join('');
    this.#outlines.forEach(path => path.setAttribute('d', outline));
    if (origin === 'map') return;
    if (outline === '') this.#zoom.reset();
    else this.#zoom.frame(this.#outlines[0].getBBox(), LEAST_SHARE_OF_VIEW);
  }

  // Patterns keep their size on the screen at any zoom.
  #scalePatterns() {
    const pixelsPerUnit = this.#picture.getScreenCTM()?.a;
    if (!(pixelsPerUnit > 0)) return;
    this.#patterns.forEach(own => own.setAttribute('patternTransform', `rotate(45) scale(${1 / pixelsPerUnit})`));
  }
}
