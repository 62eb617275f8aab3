import { type Example, examples } from "./catalogue.js";
import { byId, element } from "./dom.js";
import { writeLink } from "./link.js";

/** Fills the gallery and the strip under the scene. Their cards are links, so they also open in a new tab. */
export function createGallery(open: (example: Example) => void): void {
  const dialog = byId<HTMLDialogElement>("gallery");
  const cardOf = (example: Example, ...more: Node[]): HTMLElement => {
    const { id, title, thumbnail } = example;
    const picture = thumbnail
      ? element("img", { src: thumbnail, alt: "", loading: "lazy", draggable: false })
      : element("i");
    const card = element("a", { className: "example", href: writeLink({ example: id }), title }, picture);
    card.append(element("strong", {}, title), ...more);
    card.dataset.example = id;
    card.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      dialog.close();
      open(example);
    };
    return card;
  };

  for (const kind of new Set(examples.map((example) => example.kind))) {
    const own = examples.filter((example) => example.kind === kind);
    const cards = own.map((example) => cardOf(example, element("span", {}, example.summary)));
    byId("gallery-kinds").append(element("h3", {}, kind), element("div", { className: "cards" }, ...cards));
    const small = element("div", {}, ...own.map((example) => cardOf(example)));
    byId("strip").append(element("section", {}, element("h2", {}, kind), small));
  }
  byId("strip").addEventListener("wheel", ({ deltaY }) => byId("strip").scrollBy(deltaY, 0), { passive: true });
  byId("show-gallery").onclick = () => {
    dialog.showModal();
    dialog.querySelector<HTMLElement>("[aria-current=true]")?.focus();
  };
}

export function markInGallery(id: string): void {
  for (const card of document.querySelectorAll<HTMLElement>(".example")) {
    card.ariaCurrent = String(card.dataset.example === id);
  }
  byId("strip").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
