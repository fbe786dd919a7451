// Fits a dropped file in the page, shows each column's tree, and offers the results as downloads.
import { automungeAsync } from 'mungetree';
import { readTable, writeTable } from 'mungetree/io';

/** @import { AutomungeResult, PostprocessDict, Warning } from 'mungetree' */
/** @typedef {PostprocessDict['features']} Side */
/** @typedef {Side['sources'][number]} Source */

const MOST_OUTPUTS_SHOWN = 6;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const fileInput = /** @type {HTMLInputElement} */ (byId('file'));
const labelChoice = /** @type {HTMLSelectElement} */ (byId('label'));

/**
 * Strings become text nodes, so nothing in the file can become markup.
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
function element(tag, children, className = '') {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

/** @type {(source: Source, role: string) => HTMLElement} */
function treeCard({ name, reason, readers, steps, outputs }, role) {
  // A step names its inputs by slot: the source columns come first, then the outputs of each step in turn.
  const makers = [...readers.map(() => undefined), ...steps.flatMap((step) => step.names.map(() => step))];
  /** @type {(step: Source['steps'][number]) => HTMLElement} */
  const branch = (step) => {
    const names = outputs.filter(({ slot }) => makers[slot] === step).map((output) => output.name);
    const chips = names.slice(0, MOST_OUTPUTS_SHOWN).map((text) => element('bdi', [text]));
    if (names.length > chips.length) chips.push(element('span', [`and ${names.length - chips.length} more`]));
    return element('li', [element('div', [element('b', [step.category]), ...chips], 'node'), branchesOf(step)]);
  };
  /** @param {Source['steps'][number] | undefined} parent */
  const branchesOf = (parent) => element('ul', steps.filter(({ inputs }) => makers[inputs[0]] === parent).map(branch));
  const heading = element('h2', [element('bdi', [name])]);
  return element('article', [heading, element('p', [reason]), branchesOf(undefined)], role);
}

/** @param {{ status?: string, error?: string, dict?: PostprocessDict }} state */
function show({ status = '', error = '', dict }) {
  /** @type {(set: Side | undefined, role: string) => HTMLElement[]} */
  const cards = (set, role) => set?.sources.map((source) => treeCard(source, role)) ?? [];
  byId('status').textContent = status;
  Object.assign(byId('error'), { textContent: error, hidden: !error });
  const warnings = dict ? [...fileWarnings, ...dict.warnings] : [];
  byId('warnings').replaceChildren(...warnings.map(({ message }) => element('li', [message])));
  byId('trees').replaceChildren(...cards(dict?.labels, 'label'), ...cards(dict?.features, 'feature'));
  for (const button of document.querySelectorAll('button')) button.disabled = !dict;
}

/** @type {Awaited<ReturnType<typeof readTable>>} */
let table;
/** @type {Warning[]} */
let fileWarnings = [];
/** @type {AutomungeResult} */
let fitted;
let running = new AbortController();

/**
 * Runs some work in place of any that is under way, and shows its failure.
 * @param {(signal: AbortSignal) => Promise<void>} work
 */
async function start(work) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  try {
    await work(signal);
  } catch (error) {
    if (!signal.aborted) show({ error: error instanceof Error ? error.message : String(error) });
  }
}

/** @param {AbortSignal} signal */
async function fit(signal) {
  show({ status: 'Fitting…' });
  fitted = await automungeAsync(table, {
    labelsColumn: table.columnNames()[labelChoice.selectedIndex - 1],
    shuffletrain: false,
    randomseed: 0,
    signal,
    onProgress: ({ stage, done, total }) => show({ status: `Fitting: ${stage}, ${Math.round(done)} of ${total}` }),
  });
  const dict = fitted.postprocessDict;
  const { trainRowCount, features, finalColumnsTrain } = dict;
  const status = `${features.sources.length} columns became ${finalColumnsTrain.length} features, fitted on ${trainRowCount} rows.`;
  show({ status, dict });
}

/** @type {(file: File, signal: AbortSignal) => Promise<void>} */
async function open(file, signal) {
  byId('controls').hidden = true;
  byId('file-name').textContent = file.name;
  byId('file-note').textContent = 'Drop another file, or click to choose one.';
  show({ status: 'Reading…' });
  /** @type {Warning[]} */
  const warnings = [];
  const read = await readTable(file, { onWarning: (warning) => warnings.push(warning) });
  signal.throwIfAborted();
  table = read;
  fileWarnings = warnings;
  labelChoice.replaceChildren(...['(none)', ...table.columnNames()].map((name) => new Option(name)));
  byId('controls').hidden = false;
  await fit(signal);
}

/** @type {(name: string, type: string, parts: BlobPart[]) => void} */
function download(name, type, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** @param {File | undefined} file */
const receive = (file) => file && start((signal) => open(file, signal));

// The whole page takes a drop, since a near miss would otherwise make the browser leave it.
for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId('drop').classList.toggle('active', type === 'dragover');
    if (type === 'drop') receive(event.dataTransfer?.files[0]);
  });
}
fileInput.addEventListener('change', () => {
  receive(fileInput.files?.[0]);
  // So that the same file can be chosen again, once it is mended.
  fileInput.value = '';
});
labelChoice.addEventListener('change', () => start(fit));
byId('save-table').addEventListener('click', async () => {
  const { train, labels } = fitted;
  /** @type {BlobPart[]} */
  const chunks = [];
  const stream = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  await writeTable(stream, labels.numCols() > 0 ? train.assign(labels) : train);
  download('encoded.csv', 'text/csv', chunks);
});
byId('save-dict').addEventListener('click', () =>
  download('model.json', 'application/json', [JSON.stringify(fitted.postprocessDict)]),
);
