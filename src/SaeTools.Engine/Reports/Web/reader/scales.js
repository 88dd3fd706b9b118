// From figures to positions on a chart.
import { formatNumber } from './words.js';

// The lowest and the highest end of the figures' ranges. They differ even for one exact figure.
export function extentOf(figures) {
  const low = figures.reduce((least, own) => Math.min(least, own.lower ?? own.estimate, own.estimate), Infinity);
  const high = figures.reduce((most, own) => Math.max(most, own.upper ?? own.estimate, own.estimate), -Infinity);
  const margin = low < high ? 0 : Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}

export function linearScale([low, high], start, end) {
  return value => start + (end - start) * (value - low) / (high - low);
}

// At most about that many round values, in steps of 1, 2 or 5 times a power of ten.
export function ticksOf([low, high], most) {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= least);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step) - first + 1;
  const decimals = -Math.floor(Math.log10(step));
  return Array.from({ length: count }, (_, index) => {
    const value = (first + index) * step;
    return { value, label: formatNumber(value, decimals) };
  });
}
