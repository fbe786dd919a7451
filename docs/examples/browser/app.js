// Fits a dropped CSV in the page, shows each column's tree, and offers the results as downloads.
import { automungeAsync } from 'mungetree';
import { readCsv, writeCsv } from './csv.js';

const MOST_OUTPUTS_SHOWN = 6;

const byId = (id) => document.getElementById(id);

/** Strings become text nodes, so nothing in the file can become markup. */
function element(tag, children, className = '') {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

function treeCard({ name, reason, readers, steps, outputs }, role) {
  // A step names its inputs by slot: the source columns come first, then the outputs of each step in turn.
  const makers = [...readers.map(() => undefined), ...steps.flatMap((step) => step.names.map(() => step))];
  const branch = (step) => {
    const names = outputs.filter(({ slot }) => makers[slot] === step).map((output) => output.name);
    const chips = names.slice(0, MOST_OUTPUTS_SHOWN).map((text) => element('bdi', [text]));
    if (names.length > chips.length) chips.push(element('span', [`and ${names.length - chips.length} more`]));
    return element('li', [element('div', [element('b', [step.category]), ...chips], 'node'), branchesOf(step)]);
  };
  const branchesOf = (parent) => element('ul', steps.filter(({ inputs }) => makers[inputs[0]] === parent).map(branch));
  const heading = element('h2', [element('bdi', [name])]);
  return element('article', [heading, element('p', [reason]), branchesOf(undefined)], role);
}

function show({ status = '', error = '', dict }) {
  const cards = (set, role) => set?.sources.map((source) => treeCard(source, role)) ?? [];
  byId('status').textContent = status;
  Object.assign(byId('error'), { textContent: error, hidden: !error });
  byId('warnings').replaceChildren(...(dict?.warnings ?? []).map(({ message }) => element('li', [message])));
  byId('trees').replaceChildren(...cards(dict?.labels, 'label'), ...cards(dict?.features, 'feature'));
  for (const button of document.querySelectorAll('button')) button.disabled = !dict;
}

let table;
let fitted;
let running = new AbortController();

/** Runs some work in place of any that is under way, and shows its failure. */
async function start(work) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  try {
    await work(signal);
  } catch (error) {
    if (!signal.aborted) show({ error: error.message });
  }
}

async function fit(signal) {
  show({ status: 'Fitting…' });
  fitted = await automungeAsync(table.columns, {
    labelsColumn: table.names[byId('label').selectedIndex - 1],
    shuffletrain: false,
    randomseed: 0,
    output: 'matrix',
    signal,
    onProgress: ({ stage, done, total }) => show({ status: `Fitting: ${stage}, ${Math.round(done)} of ${total}` }),
  });
  const dict = fitted.postprocessDict;
  const { trainRowCount, features, finalColumnsTrain } = dict;
  const status = `${features.sources.length} columns became ${finalColumnsTrain.length} features, fitted on ${trainRowCount} rows.`;
  show({ status, dict });
}

async function open(file, signal) {
  byId('controls').hidden = true;
  byId('file-name').textContent = file.name;
  byId('file-note').textContent = 'Drop another file, or click to choose one.';
  show({ status: 'Reading…' });
  const read = await readCsv(file);
  signal.throwIfAborted();
  table = read;
  byId('label').replaceChildren(...['(none)', ...table.names].map((name) => new Option(name)));
  byId('controls').hidden = false;
  await fit(signal);
}

function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

const receive = ([file]) => file && start((signal) => open(file, signal));

// The whole page takes a drop, since a near miss would otherwise make the browser leave it.
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId('drop').classList.toggle('active', type === 'dragover');
    if (type === 'drop') receive(event.dataTransfer.files);
  });
}
byId('file').addEventListener('change', ({ target }) => {
  receive(target.files);
  // So that the same file can be chosen again, once it is mended.
  target.value = '';
});
byId('label').addEventListener('change', () => start(fit));
byId('save-table').addEventListener('click', () =>
  download('encoded.csv', 'text/csv', writeCsv([fitted.train, fitted.labels])),
);
byId('save-dict').addEventListener('click', () =>
  download('model.json', 'application/json', JSON.stringify(fitted.postprocessDict)),
);
