// Lets a map zoom and pan, by changing its view box.
import { button, clamp, html } from './dom.js';

const MOST_ZOOM = 256;
const WHEEL_PIXELS_TO_DOUBLE = 120;
const WIDEST_BORDER = 1;

// A pointer that moves further than this, in pixels, drags the map and does not click it.
const CLICK_SLACK = 4;

// An arrow key moves the view by this share of its size.
const KEY_STEP = 0.2;
const PAN_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Zoom {
  #picture;
  #width;
  #height;
  #border;
  #onChange;
  #zoom = 1;
  #left = 0;
  #top = 0;

  // Whether the latest press of the pointer moved the map.
  wasDragged = false;

  constructor(picture, onChange = () => {}) {
    this.#picture = picture;
    this.#width = picture.viewBox.baseVal.width;
    this.#height = picture.viewBox.baseVal.height;
    this.#border = Number(picture.getAttribute('stroke-width'));
    this.#onChange = onChange;
    picture.addEventListener('dblclick', event => this.#zoomBy(event.shiftKey ? 0.5 : 2, this.#pointOf(event)));
    picture.addEventListener('wheel', event => this.#turnWheel(event), { passive: false });
    picture.addEventListener('keydown', event => this.#pan(event));
    this.#allowDragging();
  }

  buttons(labels) {
    const named = (sign, label, factor) =>
      button(sign, () => this.#zoomBy(factor), { title: label, 'aria-label': label });
    return html(
      'span',
      { class: 'zoom' },
      named('+', labels.zoomIn, 2),
      named('−', labels.zoomOut, 0.5),
      button(labels.reset, () => this.reset()),
    );
  }

  reset() {
    this.#zoomBy(0);
  }

  // Centres the view on a box, which then takes that share of the map's longer side.
  frame(box, share) {
    const size = Math.max(box.width, box.height, 1);
    this.#zoom = clamp(share * Math.max(this.#width, this.#height) / size, 1, MOST_ZOOM);
    this.#left = box.x + box.width / 2 - this.#width / this.#zoom / 2;
    this.#top = box.y + box.height / 2 - this.#height / this.#zoom / 2;
    this.#draw();
  }

  #draw() {
    const width = this.#width / this.#zoom;
    const height = this.#height / this.#zoom;
    this.#left = clamp(this.#left, 0, this.#width - width);
    this.#top = clamp(this.#top, 0, this.#height - height);
    this.#picture.setAttribute('viewBox', `${this.#left} ${this.#top} ${width} ${height}`);
    this.#picture.setAttribute('stroke-width', Math.min(this.#border * this.#zoom, WIDEST_BORDER));
    this.#picture.classList.toggle('zoomed', this.#zoom > 1);
    this.#onChange();
  }

  #centre() {
    return { x: this.#left + this.#width / this.#zoom / 2, y: this.#top + this.#height / this.#zoom / 2 };
  }

  // The point stays where it is on the screen.
  #zoomBy(factor, point = this.#centre()) {
    const next = clamp(this.#zoom * factor, 1, MOST_ZOOM);
    this.#left = point.x - (point.x - this.#left) * this.#zoom / next;
    this.#top = point.y - (point.y - this.#top) * this.#zoom / next;
    this.#zoom = next;
    this.#draw();
  }

  #pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.#picture.getScreenCTM().inverse());
  }

  // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
  #turnWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.#zoomBy(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), this.#pointOf(event));
  }

  #pan(event) {
    if (!Object.hasOwn(PAN_KEYS, event.key) || this.#zoom === 1) return;
    event.preventDefault();
    const [east, south] = PAN_KEYS[event.key];
    this.#left += east * KEY_STEP * this.#width / this.#zoom;
    this.#top += south * KEY_STEP * this.#height / this.#zoom;
    this.#draw();
  }

  #allowDragging() {
    let press = null;
    this.#picture.addEventListener('pointerdown', event => {
      press = { x: event.clientX, y: event.clientY, held: this.#pointOf(event) };
      this.wasDragged = false;
    });
    this.#picture.addEventListener('pointermove', event => {
      if (press === null || event.buttons === 0 || this.#zoom === 1) return;
      this.wasDragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > CLICK_SLACK;
      const point = this.#pointOf(event);
      this.#left += press.held.x - point.x;
      this.#top += press.held.y - point.y;
      this.#draw();
    });
    this.#picture.addEventListener('pointerleave', () => {
      press = null;
    });
  }
}
