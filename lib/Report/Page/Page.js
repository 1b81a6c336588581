// Shows the data that Html.cpp puts in the page. Only one page of rows is ever in
// the document, and a row's steps are built when it is opened. The user's text
// enters as text nodes, never as markup.
'use strict';

const PAGE_SIZE = 100;
const VERDICTS = new Map([
  ['unsafe', 'An object of a wrong class reaches the cast.'],
  ['finding', 'A warning from one of the other checks.'],
  ['unknown', 'Neither proved nor shown to be wrong.'],
  ['required', 'Safe if code that was not analysed meets a requirement.'],
  ['safe', 'Proved: no wrong object can reach the cast.'],
]);
const REMARKS = {
  suspect: 'Not proved, and a wrong class flows here. The likeliest come first.',
  silenced: 'A comment, a baseline or an option hides the warning.',
};

const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const sources = new Map(Object.entries(data.sources));
const causes = new Map(Object.entries(data.causes));
const rows = data.rows;
const casts = rows.filter(row => !row.check);
const view = {choices: new Map(), order: 'verdict', direction: 1, page: 0};

// Helpers

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    node.setAttribute(name, value);
  for (const child of children.flat())
    if (child)
      node.append(child);
  return node;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (key)
      (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }
  return groups;
}

const number = count => count.toLocaleString('en');
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const placeName = at => `${at.file}:${at.line}:${at.column}`;
const sentence = text => `${text[0].toUpperCase()}${text.slice(1)}.`;
const suspicion = row => `'${row.suspect.class}' flows here; ${row.suspect.reason}.`;
const isUnproved = row => row.verdict === 'unknown' || row.verdict === 'required';

/** Lets a long name break after its separators rather than inside a word. */
const breakable = name => name.split(/(?<=\/|::)/).flatMap(part => [part, element('wbr', {})]);

// Source code

const KEYWORDS = `auto bool break case char class const const_cast constexpr continue default delete
    do double dynamic_cast else enum false float for if int namespace new nullptr private protected
    public reinterpret_cast return static static_cast struct switch template this throw true
    typename unsigned using virtual void while`.split(/\s+/);
const TOKENS = new RegExp([
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$))/.source,
  /(?<literal>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])')/.source,
  `\\b(?:${KEYWORDS.join('|')})\\b`,
].join('|'), 'g');

/** The coloured nodes of a line, with a mark on the characters in [from, to). */
function colouredLine(text, from, to) {
  const offset = column => Array.from(text).slice(0, column).join('').length;
  const [begin, end] = [offset(from), offset(to)];
  const parts = [[0, begin, 'span'], [begin, end, 'mark'], [end, text.length, 'span']];
  const tokens = [...text.matchAll(TOKENS)];
  return parts.filter(([first, last]) => first < last).map(([first, last, tag]) => {
    const part = element(tag, {});
    for (const token of tokens) {
      const start = Math.max(first, token.index);
      const stop = Math.min(last, token.index + token[0].length);
      if (start >= stop)
        continue;
      const kind = ['comment', 'literal'].find(name => token.groups[name]) ?? 'keyword';
      part.append(text.slice(first, start), element('span', {class: kind}, text.slice(start, stop)));
      first = stop;
    }
    part.append(text.slice(first, last));
    return part;
  });
}

function excerpt(step) {
  const lines = sources.get(step.file) ?? {};
  if (!(step.line in lines))
    return element('small', {}, 'The source file could not be read.');
  const [firstLine, firstColumn, lastLine, lastColumn] = step.marked;
  const box = element('pre', {class: 'source', tabindex: 0});
  for (let n = step.line - data.context; n <= step.line + data.context; ++n) {
    if (!(n in lines))
      continue;
    const from = n === firstLine ? firstColumn - 1 : Math.max(0, lines[n].search(/\S/));
    const to = n < firstLine || n > lastLine ? from : n === lastLine ? lastColumn - 1 : Infinity;
    box.append(element('div', {'data-line': n, class: n === step.line ? 'current' : ''},
                       colouredLine(lines[n], from, Math.max(from, to))));
  }
  return box;
}

/** Scrolls the excerpts in a row sideways, where a long line hides the mark. */
function revealMarks(node) {
  for (const box of node.querySelectorAll('.source')) {
    const mark = box.querySelector('.current mark')?.getBoundingClientRect();
    const frame = box.getBoundingClientRect();
    if (mark && mark.left > frame.right - frame.width / 4)
      box.scrollLeft = mark.left - frame.left - frame.width / 3;
  }
}

// An open row

const subclasses = groupBy(
    Object.entries(data.bases).flatMap(([name, bases]) => bases.map(base => ({name, base}))),
    edge => edge.base);

/** The classes below the cast's source, with those that may reach it in colour. */
function hierarchy(row) {
  const admitted = new Set(row.admitted);
  const drawn = new Set();
  const fitting = new Set([row.to]);
  for (const name of fitting)
    for (const edge of subclasses.get(name) ?? [])
      fitting.add(edge.name);
  // Classes that cannot get here matter only as the way to those that can.
  function branch(name, isRoot) {
    if (drawn.has(name))
      return null;
    drawn.add(name);
    const below = (subclasses.get(name) ?? []).map(edge => branch(edge.name)).filter(Boolean);
    if (!isRoot && !below.length && !admitted.has(name) && name !== row.to)
      return null;
    const fit = !admitted.has(name) ? '' : fitting.has(name) ? 'right' : 'wrong';
    const labels = [name === row.to && 'target', fit === 'right' && 'may get here',
                    fit === 'wrong' && (row.verdict === 'unsafe' ? 'wrong' : 'not ruled out')].filter(Boolean);
    return element('li', {}, element('span', {class: fit}, name),
                   labels.length && element('small', {}, ` (${labels.join(', ')})`),
                   below.length && element('ul', {class: 'tree'}, below));
  }
  const roots = [row.from === 'void' ? row.to : row.from, row.to, ...admitted];
  return element('ul', {class: 'tree'}, roots.map(name => branch(name, true)));
}

const section = (title, ...body) => element('section', {}, element('h3', {}, title), ...body);
const paragraph = text => element('p', {}, text);

function facts(row) {
  if (row.check)
    return [section('Check', paragraph(row.check))];
  const cause = causes.get(row.cause);
  return [
    row.suspect && section(`Suspect ${row.suspect.rank}`, paragraph(suspicion(row))),
    section(row.verdict === 'safe' ? 'Proof' : 'Why', paragraph(sentence(row.reason)),
            isUnproved(row) && element('small', {}, `Cause: ${cause.explanation}.`),
            row.remark === 'silenced' && element('small', {}, REMARKS.silenced)),
    cause.remedy && section('What helps', paragraph(sentence(row.remedy || cause.remedy))),
    row.guard && section('A guard that would prove it',
                         element('pre', {class: 'source paste'}, row.guard)),
    row.signatures.length && section(
        'A signature that would supply it',
        row.signatures.map(text => element('pre', {class: 'source paste'}, text))),
    row.trusts.length && section('Taken on trust', row.trusts.map(paragraph)),
    section('Classes', hierarchy(row)),
  ];
}

function details(row) {
  // A suspect's path goes by way of its spoiler.
  const first = !row.suspect && row.spoiler;
  const steps = [first, ...row.before, row.at, ...row.after ?? []].filter(Boolean).map(
      step => element('li', {},
                      element('p', {}, element('strong', {}, step.text),
                              element('span', {}, placeName(step))),
                      excerpt(step)));
  return element('tr', {class: `details ${row.verdict}`}, element('td', {colspan: 4},
      element('div', {}, element('ol', {class: 'steps'}, steps), element('div', {}, facts(row)))));
}

// The table

function setOpen(row, isOpen) {
  row.isOpen = isOpen;
  row.node.querySelector('button').setAttribute('aria-expanded', isOpen);
  if (row.node.nextElementSibling?.matches('.details'))
    row.node.nextElementSibling.remove();
  if (isOpen) {
    row.node.after(details(row));
    revealMarks(row.node.nextElementSibling);
  }
}

function tableRow(row) {
  const link = element('a', {href: `#${encodeURI(row.id)}`, title: 'Link to this row'},
                       breakable(placeName(row.at)));
  row.node = element('tr', {class: `row ${row.verdict}`},
      element('td', {}, element('button', {'aria-expanded': false}, row.verdict),
              row.remark && element('small', {title: REMARKS[row.remark]}, row.remark)),
      element('td', {}, link, element('small', {}, breakable(row.function))),
      element('td', {}, element('code', {}, breakable(row.subject))),
      element('td', {}, row.suspect ? suspicion(row) : row.reason));
  row.node.onclick = event => {
    if (link.contains(event.target))
      setOpen(row, true);
    else if (getSelection().isCollapsed || event.target.matches('button'))
      setOpen(row, !row.isOpen);
  };
  return row.node;
}

const compare = (a, b) => (a > b) - (a < b);
const ORDERS = {
  verdict: (a, b) => a.rank - b.rank || (a.suspect?.rank ?? 0) - (b.suspect?.rank ?? 0),
  place: (a, b) =>
      compare(a.at.file, b.at.file) || a.at.line - b.at.line || a.at.column - b.at.column,
  cast: (a, b) => compare(a.subject, b.subject),
  reason: (a, b) => compare(a.reason, b.reason),
};

/** What each group of totals knows a row by. */
const FACETS = {
  legend: row => row.verdict,
  remark: row => row.remark,
  folders: row => row.at.file.slice(0, row.at.file.lastIndexOf('/') + 1) || './',
  causes: row => isUnproved(row) && row.cause,
  spoilers: row => row.spoiler && placeName(row.spoiler),
};

function matchingRows() {
  const words = byId('filter').value.toLowerCase().split(/\s+/);
  const choices = [...view.choices];
  return rows
      .filter(row => words.every(word => row.text.includes(word)) &&
                     choices.every(([facet, key]) => FACETS[facet](row) === key))
      .sort((a, b) => view.direction * ORDERS[view.order](a, b) || ORDERS.place(a, b));
}

function showPage(page) {
  const matching = matchingRows();
  const first = page * PAGE_SIZE;
  const shown = matching.slice(first, first + PAGE_SIZE);
  view.page = page;
  byId('casts').tBodies[0].replaceChildren(...shown.map(tableRow));
  shown.filter(row => row.isOpen).forEach(row => setOpen(row, true));

  const isPaged = matching.length > PAGE_SIZE;
  byId('count').textContent =
      (isPaged ? `${number(first + 1)}\u2013${number(first + shown.length)} of ` : '') +
      counted(matching.length, 'row');
  byId('pages').hidden = !isPaged;
  byId('previous').disabled = !page;
  byId('next').disabled = first + PAGE_SIZE >= matching.length;
  byId('clear').hidden = !view.choices.size && !byId('filter').value;
  for (const order in ORDERS)
    byId(`by-${order}`).setAttribute(
        'aria-sort', order !== view.order ? 'none' : view.direction > 0 ? 'ascending' : 'descending');
  for (const button of document.querySelectorAll('[data-facet]'))
    button.setAttribute('aria-pressed', view.choices.get(button.dataset.facet) === button.dataset.key);
}

function clearFilters() {
  view.choices.clear();
  byId('filter').value = '';
}

function followLink() {
  const row = rows.find(each => `#${encodeURI(each.id)}` === location.hash);
  if (!row)
    return;
  if (!matchingRows().includes(row))
    clearFilters();
  row.isOpen = true;
  showPage(Math.floor(matchingRows().indexOf(row) / PAGE_SIZE));
  row.node.scrollIntoView();
}

// Totals

/** A button that keeps only the rows that have this key. */
function choice(facet, key, attributes, ...body) {
  const button = element('button', {'data-facet': facet, 'data-key': key, ...attributes}, ...body);
  button.onclick = () => {
    if (view.choices.get(facet) === key)
      view.choices.delete(facet);
    else
      view.choices.set(facet, key);
    showPage(0);
  };
  return button;
}

function showLegend() {
  const groups = groupBy(rows, FACETS.legend);
  for (const [verdict, meaning] of VERDICTS) {
    const count = groups.get(verdict)?.length ?? 0;
    const total = verdict === 'finding' ? count && counted(count, 'other finding')
                                        : `${number(count)} ${verdict}`;
    if (total)
      byId('legend').append(choice('legend', verdict, {class: verdict},
                                   element('strong', {}, total), element('small', {}, meaning)));
  }
  const suspects = casts.filter(row => row.suspect).length;
  if (suspects)
    byId('legend').append(choice('remark', 'suspect', {class: 'unknown'},
                                 element('strong', {}, counted(suspects, 'suspect')),
                                 element('small', {}, REMARKS.suspect)));
}

function showTotals(facet, limit, describe) {
  const groups = [...groupBy(casts, FACETS[facet])].sort(
      ([keyA, a], [keyB, b]) => b.length - a.length || compare(keyA, keyB));
  byId(facet).hidden = !groups.length;
  for (const [key, members] of groups.slice(0, limit)) {
    const shares = groupBy(members, FACETS.legend);
    const verdicts = [...VERDICTS.keys()].filter(verdict => shares.has(verdict));
    const title = verdicts.map(verdict => `${shares.get(verdict).length} ${verdict}`).join(', ');
    const width = `width: ${Math.max(8, 100 * members.length / groups[0][1].length)}%`;
    byId(facet).lastChild.append(choice(facet, key, {title},
        element('span', {}, breakable(key)),
        element('span', {class: 'shares', style: width}, verdicts.map(verdict =>
            element('span', {class: verdict, style: `flex: ${shares.get(verdict).length}`}))),
        element('span', {class: 'total'}, number(members.length)),
        describe && element('small', {}, describe(members[0]))));
  }
}

function showNotices() {
  const folded = (title, text) => text
      ? element('details', {}, element('summary', {}, title), element('pre', {}, text))
      : paragraph(title);
  if (data.failures.length) {
    document.title += ' (incomplete)';
    byId('notices').append(element('div', {class: 'notice failed', role: 'alert'},
        element('strong', {}, 'This report is incomplete: some input was not analysed.'),
        data.failures.map(failure => folded(failure.message, failure.details))));
  }
  if (data.contracts.length)
    byId('notices').append(element('div', {class: 'notice'}, data.contracts.map(
        each => folded(`Contract '${each.file}' is ${each.answer}.`, each.reasons.join('\n')))));
}

// Start

function indexRows() {
  const ranks = [...VERDICTS.keys()];
  for (const [place, sharing] of groupBy([...casts, ...rows.filter(row => row.check)],
                                         row => placeName(row.at)))
    sharing.forEach((row, index) => row.id = index ? `${place}:${index + 1}` : place);
  for (const row of rows) {
    row.subject = row.check ?? `${row.from} \u2192 ${row.to}`;
    row.rank = row.suspect ? 3 * ranks.indexOf('unknown') - 1
                           : 3 * ranks.indexOf(row.verdict) + (row.remark === 'silenced');
    row.text = [row.id, row.verdict, row.remark, row.function, row.subject, row.reason, row.cause]
        .join('\n').toLowerCase();
  }
}

function listen() {
  byId('filter').oninput = () => showPage(0);
  byId('clear').onclick = () => {
    clearFilters();
    showPage(0);
  };
  for (const [id, step] of [['previous', -1], ['next', 1]])
    byId(id).onclick = () => {
      showPage(view.page + step);
      byId('filter').scrollIntoView();
    };
  for (const order in ORDERS)
    byId(`by-${order}`).onclick = () => {
      view.direction = view.order === order ? -view.direction : 1;
      view.order = order;
      showPage(0);
    };
  addEventListener('hashchange', followLink);
}

indexRows();
byId('headline').textContent = `${counted(casts.length, 'downcast')} in ` +
    `${counted(new Set(casts.map(row => row.at.file)).size, 'file')} \u00B7 fjcheck ${data.version}`;
showNotices();
showLegend();
showTotals('folders', Infinity);
showTotals('causes', Infinity, row => causes.get(row.cause).explanation);
showTotals('spoilers', 20, row => row.spoiler.text);
const [worst] = matchingRows();
if (worst?.verdict === 'unsafe')
  worst.isOpen = true;
listen();
showPage(0);
followLink();
