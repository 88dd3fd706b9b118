// The one selection that all views share. It lives in the page's address, so that a link keeps it.
import { release, seriesOf } from './release.js';

const listeners = [];

// origin says which view made the latest change.
export const selection = { indicator: null, series: null, place: null, origin: null };

const cellId = cell => release.cells[cell].map(label => label ?? '').join('|');

function apply({ indicator, period, cell, place }, origin) {
  const series = seriesOf(indicator, period, cell);
  const changed = { series: series !== selection.series, place: place !== selection.place };
  Object.assign(selection, { indicator, series, place, origin });
  listeners.forEach(listener => listener(changed));
}

function writeAddress() {
  const { indicator, series, place } = selection;
  const address = new URLSearchParams({ indicator: indicator.name });
  if (series.period !== null) address.set('period', release.periods[series.period].label);
  if (release.cells.length > 1) address.set('cell', cellId(series.cell));
  if (place !== null) address.set('area', place.id);
  history.replaceState(null, '', `#${address}`);
}

// What a link names and the release lacks gives way to the default.
function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  apply({
    indicator: release.indicators.find(own => own.name === address.get('indicator')) ?? release.indicators[0],
    period: release.periods.findIndex(period => period.label === address.get('period')),
    cell: release.cells.findIndex((_, cell) => cellId(cell) === address.get('cell')),
    place: release.places.find(place => place.id === address.get('area')) ?? null,
  }, 'link');
}

// change holds any of indicator, period, cell and place.
export function select(change, origin = null) {
  const { indicator, series, place } = selection;
  apply({ indicator, period: series.period, cell: series.cell, place, ...change }, origin);
  writeAddress();
}

export function onSelection(listener) {
  listeners.push(listener);
}

export function followAddress() {
  addEventListener('hashchange', readAddress);
  readAddress();
}
