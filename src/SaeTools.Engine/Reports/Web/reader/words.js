// Puts the release's figures into the reader's language.
import { release } from './release.js';

const formats = new Map();

export function say(key, blanks = {}) {
  return release.words[key].replace(/\{(\w+)\}/g, (_, name) => blanks[name]);
}

export function formatNumber(value, digits = 0) {
  const decimals = Math.max(0, digits);
  if (!formats.has(decimals)) {
    const options = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(decimals, new Intl.NumberFormat(release.words.language, options));
  }
  return formats.get(decimals).format(value);
}

// With the unit, where that is a sign such as % or £.
export function shortAmount(indicator, number) {
  const blanks = { value: formatNumber(number, indicator.digits), unit: indicator.unit };
  if (indicator.unit === '%') return say('amount.percent', blanks);
  return isCurrency(indicator.unit) ? say('amount.currency', blanks) : blanks.value;
}

// A unit in words, which a short amount lacks; else null.
export function wordedUnit({ unit }) {
  return unit === '%' || isCurrency(unit) ? null : unit;
}

export function amount(indicator, number) {
  const value = shortAmount(indicator, number);
  return wordedUnit(indicator) === null ? value : say('amount.unit', { value, unit: indicator.unit });
}

function isCurrency(unit) {
  return /^[A-Z]{0,2}\p{Sc}$/u.test(unit);
}

export function rangeOf(indicator, low, high) {
  return say('amount.range', { lower: shortAmount(indicator, low), upper: shortAmount(indicator, high) });
}

// A rating of the user's own has no entry, and is shown as it is.
export function qualityOf({ quality }) {
  return quality === null ? null : release.words[`quality.${quality}`] ?? quality;
}

export function cellName(cell) {
  return cell.filter(label => label !== null).join(', ') || say('picker.allCells');
}

// The period and the cell, such as "2024 · 70+, female"; empty if the indicator has neither.
export function scopeOf(indicator, series) {
  const hasCells = indicator.series.some(other => other.cell !== series.cell);
  const cell = release.cells[series.cell];
  const isNamed = hasCells || cell.some(label => label !== null);
  return [release.periods[series.period]?.label, isNamed && cellName(cell)].filter(Boolean).join(' · ');
}

// For a tooltip or a screen reader.
export function describe(indicator, place, figure) {
  if (typeof figure?.estimate !== 'number') return `${place.name}: ${figure?.note ?? say('figure.none')}`;
  const range = figure.lower === null ? '' : ` (${rangeOf(indicator, figure.lower, figure.upper)})`;
  const warning = figure.quality === 'Reliable' || figure.quality === null ? '' : ` · ${qualityOf(figure)}`;
  return `${place.name}: ${amount(indicator, figure.estimate)}${range}${warning}`;
}
