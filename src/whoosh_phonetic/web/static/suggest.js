// Makes the search box a combobox, as in the ARIA Authoring Practices. The form works without it.
const form = document.querySelector("form[data-suggest]");
if (form) addSuggestions(form, form.elements.q);

function element(tag, properties, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addSuggestions(form, input) {
  const PAUSE_MS = 150;
  const KINDS = { title: "Title", author: "Author", subject: "Subject", name: "Scientific name" };
  const list = element("ul", { id: "suggestions", hidden: true, tabIndex: -1 }, form);
  const status = element("span", { className: "unseen" }, form);
  let offered = [], active = -1, timer, asking;

  const set = (node, attributes) => Object.entries(attributes).forEach((each) => node.setAttribute(...each));
  set(list, { role: "listbox", "aria-label": "Suggestions" });
  set(status, { role: "status" });
  set(input, {
    type: "text", enterkeyhint: "search", autocomplete: "off", role: "combobox",
    "aria-autocomplete": "list", "aria-controls": list.id, "aria-expanded": false,
  });

  function activate(index) {
    active = index;
    [...list.children].forEach((option, at) => set(option, { "aria-selected": at === index }));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    set(input, { "aria-activedescendant": list.children[index].id });
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function show(suggestions) {
    offered = suggestions;
    list.replaceChildren();
    suggestions.forEach(({ text, kind }, at) => {
      const option = element("li", { id: `suggestion-${at}`, onclick: () => choose(at) }, list);
      set(option, { role: "option" });
      element("bdi", { textContent: text }, option);
      element("small", { textContent: KINDS[kind] }, option);
    });
    list.hidden = !offered.length;
    set(input, { "aria-expanded": !list.hidden });
    status.textContent = list.hidden ? "" : `Suggestions: ${offered.length}`;
    activate(-1);
  }

  function cancel() {
    clearTimeout(timer);
    asking?.abort();
  }

  function close() {
    cancel();
    show([]);
  }

  async function ask() {
    cancel();
    if (!input.value.trim()) return show([]);
    const { signal } = (asking = new AbortController());
    try {
      const reply = await fetch(`${form.dataset.suggest}?${new URLSearchParams({ q: input.value })}`, { signal });
      show((await reply.json()).suggestions ?? []);
    } catch {
      if (!signal.aborted) show([]);
    }
  }

  function choose(index) {
    input.value = offered[index].query;
    close();
    form.requestSubmit();
  }

  input.addEventListener("input", () => {
    cancel();
    activate(-1);
    timer = setTimeout(ask, PAUSE_MS);
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops = offered.length + 1; // The typed text is one of them.
    if (step && list.hidden) ask();
    else if (step) activate(((active + 1 + step + stops) % stops) - 1);
    else if (event.key === "Enter" && active >= 0) choose(active);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // Keeps the focus in the box.
}
