// A table that sorts, and that makes elements only for the rows on show.
import { button, clamp, fill, html } from './dom.js';

export class PagedTable {
  #options;
  #collator;
  #columns = [];
  #rows = [];
  #order = null;
  #start = 0;
  #showsAll = false;
  #head = html('tr');
  #body = html('tbody');
  #status = html('output');
  #previous;
  #next;
  #all;

  // options: language; pageRows; printRows, the most that are printed whole; labels {previous, next, all};
  // status(first, last, count); and optionally isCurrent(row).
  constructor(options) {
    this.#options = options;
    this.#collator = new Intl.Collator(options.language, { numeric: true });
    this.#previous = button(options.labels.previous, () => this.#turn(-1));
    this.#next = button(options.labels.next, () => this.#turn(1));
    this.#all = button(options.labels.all, () => {
      this.#showsAll = true;
      this.#draw();
    });
    this.table = html('table', {}, html('thead', {}, this.#head), this.#body);
    this.pager = html('p', { class: 'pager' }, this.#status, this.#previous, this.#next, this.#all);
    addEventListener('beforeprint', () => this.#draw(this.#rows.length <= options.printRows));
    addEventListener('afterprint', () => this.#draw());
  }

  // A column has a heading, isText, cell(row) for its content, and key(row): a number, a text, or null for none.
  // The first column names its row.
  setColumns(columns) {
    this.#columns = columns;
    if (this.#order && columns[this.#order.index]?.heading !== this.#order.heading) this.#order = null;
    fill(this.#head, columns.map((column, index) =>
      html('th', { scope: 'col', class: !column.isText && 'number' }, button(column.heading, () => this.#sort(index))),
    ));
  }

  setRows(rows) {
    this.#rows = this.#sorted(rows);
    this.#start = 0;
    this.#showsAll = false;
    this.revealCurrent();
  }

  // Turns to the page of the current row, if there is one.
  revealCurrent() {
    const place = this.#options.isCurrent ? this.#rows.findIndex(this.#options.isCurrent) : -1;
    if (place >= 0) this.#start = place - place % this.#options.pageRows;
    this.#draw();
  }

  #sort(index) {
    const direction = this.#order?.index === index ? -this.#order.direction : 1;
    this.#order = { index, direction, heading: this.#columns[index].heading };
    this.#rows = this.#sorted(this.#rows);
    this.#start = 0;
    this.#draw();
  }

  // Empty cells come last in both directions.
  #sorted(rows) {
    if (this.#order === null) return rows;
    const { index, direction } = this.#order;
    const column = this.#columns[index];
    const compare = column.isText ? this.#collator.compare : (a, b) => a - b;
    const keyed = rows.map(row => ({ row, key: column.key(row) }));
    const filled = keyed.filter(entry => entry.key !== null).sort((a, b) => direction * compare(a.key, b.key));
    return filled.concat(keyed.filter(entry => entry.key === null)).map(entry => entry.row);
  }

  #turn(pages) {
    const { pageRows } = this.#options;
    const lastStart = Math.max(0, Math.ceil(this.#rows.length / pageRows) - 1) * pageRows;
    this.#start = clamp(this.#start + pages * pageRows, 0, lastStart);
    this.#draw();
  }

  #draw(printsAll = false) {
    const count = this.#rows.length;
    const isWhole = printsAll || this.#showsAll || count <= this.#options.pageRows;
    const start = isWhole ? 0 : this.#start;
    const end = isWhole ? count : Math.min(count, start + this.#options.pageRows);
    fill(this.#body, this.#rows.slice(start, end).map(row => this.#rowOf(row)));
    this.#status.textContent = this.#options.status(Math.min(start + 1, count), end, count);

    // A button that is disabled would drop the keyboard's focus.
    this.#previous.setAttribute('aria-disabled', start === 0);
    this.#next.setAttribute('aria-disabled', end === count);
    for (const control of [this.#previous, this.#next, this.#all]) control.hidden = isWhole;
    [...this.#head.children].forEach((heading, index) => {
      const direction = this.#order?.direction > 0 ? 'ascending' : 'descending';
      heading.ariaSort = this.#order?.index === index ? direction : null;
    });
  }

  #rowOf(row) {
    const cells = this.#columns.map((column, index) => index === 0
      ? html('th', { scope: 'row' }, column.cell(row))
      : html('td', { class: !column.isText && 'number' }, column.cell(row)));
    return html('tr', { 'aria-current': this.#options.isCurrent?.(row) === true }, cells);
  }
}
