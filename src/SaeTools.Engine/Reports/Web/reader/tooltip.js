// Tells what the mouse points at.
import { clamp, html } from '../shared/dom.js';

const POINTER_GAP = 14;

const tooltip = html('div', { class: 'tooltip', hidden: '', 'aria-hidden': true });
document.body.append(tooltip);

// textAt takes a pointer's event, and gives a text or null.
export function addTooltip(target, textAt) {
  target.addEventListener('pointermove', event => {
    const text = event.pointerType === 'touch' ? null : textAt(event);
    tooltip.hidden = text === null;
    if (text === null) return;
    tooltip.textContent = text;
    const room = document.documentElement.clientWidth - tooltip.offsetWidth;
    tooltip.style.left = `${clamp(event.clientX + POINTER_GAP, 0, room)}px`;
    tooltip.style.top = `${event.clientY + POINTER_GAP}px`;
  });
  target.addEventListener('pointerleave', () => {
    tooltip.hidden = true;
  });
}
