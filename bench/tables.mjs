// The Markdown of docs/performance.md.

export function table(header, rows) {
  const alignment = header.map((_, column) => (column === 0 ? '---' : '---:'));
  return [header, alignment, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function grouped(count) {
  return count.toLocaleString('en-US');
}

/** `page` with `content` between the markers of the section `name`. */
export function fillSection(page, name, content) {
  const opening = `<!-- bench:${name} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf(`<!-- /bench:${name} -->`);
  if (start < 0 || end < start) throw new Error(`the page has no markers for the section ${name}`);
  return `${page.slice(0, start)}${opening}\n${content}\n${page.slice(end)}`;
}
