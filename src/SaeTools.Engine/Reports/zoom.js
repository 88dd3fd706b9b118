// Lets each map zoom and pan, by changing its view box.
(() => {
  'use strict';

  const MOST_ZOOM = 64;
  const WHEEL_PIXELS_TO_DOUBLE = 120;
  const WIDEST_BORDER = 1;
  const BUTTONS = [['+', 'Zoom in', 2], ['−', 'Zoom out', 0.5], ['Reset', 'Reset the zoom', 0]];

  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  function enhance(figure) {
    const svg = figure.querySelector('svg');
    const { width, height } = svg.viewBox.baseVal;
    const border = Number(svg.getAttribute('stroke-width'));
    let zoom = 1;
    let left = 0;
    let top = 0;

    function draw() {
      left = clamp(left, 0, width - width / zoom);
      top = clamp(top, 0, height - height / zoom);
      svg.setAttribute('viewBox', `${left} ${top} ${width / zoom} ${height / zoom}`);
      svg.setAttribute('stroke-width', Math.min(border * zoom, WIDEST_BORDER));
      figure.classList.toggle('zoomed', zoom > 1);
    }

    // The point stays where it is on the screen.
    function zoomBy(factor, point = { x: left + width / zoom / 2, y: top + height / zoom / 2 }) {
      const next = clamp(zoom * factor, 1, MOST_ZOOM);
      left = point.x - (point.x - left) * zoom / next;
      top = point.y - (point.y - top) * zoom / next;
      zoom = next;
      draw();
    }

    const pointOf = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

    const buttons = document.createElement('span');
    buttons.className = 'zoom';
    for (const [sign, title, factor] of BUTTONS) {
      const button = Object.assign(document.createElement('button'), { type: 'button', textContent: sign, title });
      button.setAttribute('aria-label', title);
      button.addEventListener('click', () => zoomBy(factor));
      buttons.append(button);
    }
    figure.prepend(buttons);

    svg.addEventListener('dblclick', event => zoomBy(event.shiftKey ? 0.5 : 2, pointOf(event)));
    // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
    svg.addEventListener('wheel', event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoomBy(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), pointOf(event));
    }, { passive: false });

    let held = null;
    svg.addEventListener('pointerdown', event => held = pointOf(event));
    svg.addEventListener('pointermove', event => {
      if (held === null || event.buttons === 0 || zoom === 1) return;
      const point = pointOf(event);
      left += held.x - point.x;
      top += held.y - point.y;
      draw();
    });
    svg.addEventListener('pointerleave', () => held = null);
  }

  document.querySelectorAll('.map').forEach(enhance);
})();
