/** HTML that is safe to include as it is. Any other text is escaped on its way into a template. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

/** `false` and `undefined` leave nothing, so that a part can hang on a condition. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const html = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, at) => part.replace(/\n\s+/g, '\n') + render(contents[at])).join(''));

export const note = (text: string): Markup => html`<p class="note">${text}</p>`;

/** The first items of a list, with the rest folded away. `wrap` puts either part in its container. */
export function folded(items: readonly Markup[], shown: number, wrap: (part: readonly Markup[]) => Markup): Markup {
  // Folding away one or two would save no room.
  if (items.length <= shown + 2) return wrap(items);
  const rest = items.slice(shown);
  return html`${wrap(items.slice(0, shown))}<details class="more"><summary>${rest.length} more</summary>${wrap(rest)}</details>`;
}

export interface Bar {
  label: Content;
  value: number;
  text: string;
  isMuted?: boolean;
}

/** Labelled bars on one scale. They are HTML, so that a long label can wrap and the bars fit any width. */
export function barRows(bars: readonly Bar[]): Markup[] {
  const longest = bars.reduce((most, { value }) => Math.max(most, value), 0) || 1;
  return bars.map(({ label, value, text, isMuted }) => {
    const width = ((100 * Math.max(0, value)) / longest).toFixed(1);
    return html`<span>${label}</span><span><i class="${isMuted ? 'bar muted' : 'bar'}" style="width:${width}%"></i></span><span>${text}</span>`;
  });
}
