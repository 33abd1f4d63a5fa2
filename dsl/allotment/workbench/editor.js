// Teaches NiceGUI's CodeMirror the rule language: colours, completion and marks. The words come from the server.
// Marks are set here rather than through the element's properties, which would resend the text under typing hands.
window.ruleEditor = (id, keywords, saved) => {
  const known = { names: [], columns: {} };
  const isKeyword = new Set(keywords);
  const WORD = /[\p{L}\p{M}\p{N}_]+/u;
  const ready = (async () => {
    const CM = await import("nicegui-codemirror");
    while (!getElement(id)?.editor) await new Promise(requestAnimationFrame);
    const view = getElement(id).editor;

    const token = (stream) => {
      if (stream.match(/^#.*/)) return "comment";
      if (stream.match(/^["“”„][^"“”]*["“”]?/)) return "string";
      if (stream.match(/^\d+(\.\d+)?/)) return "number";
      if (stream.match(new RegExp("^\\." + WORD.source, "u"))) return null;
      const word = stream.match(new RegExp("^" + WORD.source, "u"));
      if (!word) stream.next();
      return word && isKeyword.has(word[0]) ? "keyword" : null;
    };

    const autocomplete = (context) => {
      const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, context.pos);
      if (/[#"“”„]/.test(before.replace(/["“”„][^"“”]*["“”]/g, ""))) return null;
      const [, owner, typed] = before.match(new RegExp(`(?:(${WORD.source})\\.)?(${WORD.source})?$`, "u"));
      if (/^\d/.test(owner ?? typed ?? "") || !(owner || typed || context.explicit)) return null;
      const columns = Object.hasOwn(known.columns, owner) ? known.columns[owner] : Object.values(known.columns).flat();
      const words = [...new Set(owner ? columns : [...known.names, ...keywords])];
      // After a whole word, Enter must start a new line.
      if (words.includes(typed) && !context.explicit) return null;
      const fitting = words.filter((word) => word.startsWith(typed ?? ""));
      return { from: context.pos - (typed ?? "").length, options: fitting.map((label) => ({ label })) };
    };

    const setMarks = CM.StateEffect.define();
    const marks = CM.StateField.define({
      create: () => CM.Decoration.none,
      update: (old, change) => change.effects.find((one) => one.is(setMarks))?.value ?? old.map(change.changes),
      provide: (field) => CM.EditorView.decorations.from(field),
    });
    const language = CM.StreamLanguage.define({ token, languageData: { autocomplete, commentTokens: { line: "#" } } });
    const label = CM.EditorView.contentAttributes.of({ "aria-label": "The rule file" });
    view.dispatch({ effects: CM.StateEffect.appendConfig.of([language, marks, label]) });
    addEventListener("beforeunload", (event) => view.state.doc.toString() === saved || event.preventDefault());
    return { CM, view, setMarks };
  })();

  return {
    learn: (names, columns) => void Object.assign(known, { names, columns }),
    saved: (text) => void (saved = text),
    async goTo(line) {
      const { view } = await ready;
      const anchor = view.state.doc.line(Math.min(line, view.state.doc.lines)).from;
      view.dispatch({ selection: { anchor }, scrollIntoView: true });
      view.focus();
    },
    async mark(text, stretches) {
      const { CM, view, setMarks } = await ready;
      if (view.state.doc.toString() !== text) return;
      const ranges = stretches.map(({ line, column, length, kind, title }) => {
        const whole = view.state.doc.line(Math.min(line, view.state.doc.lines));
        const letters = [...whole.text];
        const at = (count) => whole.from + letters.slice(0, count).join("").length;
        const [from, to] = [at(column - 1), at(column - 1 + length)];
        const look = { class: `marked-${kind}`, attributes: { title } };
        return from < to ? CM.Decoration.mark(look).range(from, to) : CM.Decoration.line(look).range(whole.from);
      });
      view.dispatch({ effects: setMarks.of(CM.Decoration.set(ranges, true)) });
    },
  };
};
