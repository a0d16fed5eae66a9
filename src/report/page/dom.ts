type Child = Node | string | false | undefined;

/** Makes an element. A string among its children is always a text node, so no result can become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

/** A `<details>` whose content is only made when it is first opened. */
export function lazyDetails(
  className: string,
  summary: HTMLElement,
  content: () => Child[],
  open = false,
): HTMLDetailsElement {
  const details = h("details", { class: className }, summary);
  const fill = (): void => {
    if (details.open && details.children.length === 1) details.append(h("div", { class: "content" }, ...content()));
  };
  details.addEventListener("toggle", fill);
  details.open = open;
  fill();
  return details;
}

export function duration(ms: number): string {
  return ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}
