type Tags = HTMLElementTagNameMap;

export function element<K extends keyof Tags>(
  tag: K,
  fields: Partial<Tags[K]> = {},
  ...children: (Node | string)[]
): Tags[K] {
  const made = Object.assign(document.createElement(tag), fields);
  made.append(...children);
  return made;
}

export function button(text: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, text);
}
