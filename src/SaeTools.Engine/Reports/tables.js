// Lets each long table sort and filter, and each list of trends filter. Text is only ever read and set as text.
(() => {
  'use strict';

  // More rows than this take a browser over a second to lay out.
  const PAGE_ROWS = 5000;
  const NUMBER = /^-?[\d,]*\.?\d+(e[+-]\d+)?%?$/;
  const collator = new Intl.Collator('en', { numeric: true });

  const count = number => number.toLocaleString('en');
  const plain = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // Keeps the first table of a block of rows, and returns the rows of all.
  function joinBlocks(box) {
    const rows = [...box.querySelectorAll('tbody > tr')];
    box.replaceChildren(box.querySelector('.scroll'));
    return rows;
  }

  // Empty cells come last in both directions.
  function sorted(rows, column, direction) {
    const keyed = rows.map(row => ({ row, key: row.cells[column].textContent }));
    const filled = keyed.filter(entry => entry.key !== '');
    const empty = keyed.filter(entry => entry.key === '');
    if (filled.every(entry => NUMBER.test(entry.key))) {
      filled.forEach(entry => entry.key = parseFloat(entry.key.replaceAll(',', '')));
      filled.sort((a, b) => direction * (a.key - b.key));
    } else {
      filled.sort((a, b) => direction * collator.compare(a.key, b.key));
    }
    return [...filled, ...empty].map(entry => entry.row);
  }

  function addSorting(box, sortBy) {
    const headings = [...box.querySelectorAll('th')];
    headings.forEach((heading, column) => {
      const button = make('button', { type: 'button', textContent: heading.textContent, title: 'Sort' });
      heading.replaceChildren(button);
      heading.addEventListener('click', () => {
        const isRising = heading.getAttribute('aria-sort') !== 'ascending';
        headings.forEach(other => other.removeAttribute('aria-sort'));
        heading.setAttribute('aria-sort', isRising ? 'ascending' : 'descending');
        sortBy(column, isRising ? 1 : -1);
      });
    });
  }

  function enhance(box) {
    const trends = box.querySelector('.trends');
    let items = trends ? [...trends.children] : joinBlocks(box);
    const list = trends ?? box.querySelector('tbody');
    const search = make('input', { type: 'search', placeholder: 'Filter', ariaLabel: 'Filter' });
    const status = make('output');
    const more = make('button', { type: 'button', textContent: 'Show all' });
    const tools = make('p', { className: 'tools' });
    tools.append(search, status, more);
    box.prepend(tools);

    // A code must not be found among the digits of the figures. The table's classes mark their columns.
    const isText = (_, column) => !list.parentNode.classList.contains(`n${column + 1}`);
    const texts = new Map();
    function textOf(item) {
      if (!texts.has(item)) {
        const parts = trends ? [item.firstChild] : [...item.cells].filter(isText);
        texts.set(item, plain(parts.map(part => part.textContent).join(' ')));
      }
      return texts.get(item);
    }

    function show(limit = PAGE_ROWS) {
      const words = plain(search.value).split(/\s+/).filter(word => word !== '');
      const matching = items.filter(item => words.every(word => textOf(item).includes(word)));
      const shown = document.createDocumentFragment();
      list.replaceChildren();
      matching.slice(0, limit).forEach(item => shown.append(item));
      const filter = words.length > 0 ? `, filtered by "${search.value.trim()}"` : '';
      status.textContent = `${count(shown.childElementCount)} of ${count(items.length)}${filter}`;
      more.hidden = matching.length <= limit;
      list.append(shown);
      box.querySelector('.scroll').scrollTop = 0;
    }

    addSorting(box, (column, direction) => {
      items = sorted(items, column, direction);
      show();
    });
    search.addEventListener('input', () => show());
    more.addEventListener('click', () => show(Infinity));
    addEventListener('beforeprint', () => show(Infinity));
    show();
  }

  document.querySelectorAll('.rows').forEach(enhance);
})();
