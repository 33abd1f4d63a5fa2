(() => {
  const input = document.getElementById("find-subject");
  const found = document.getElementById("subjects-found");
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const MOST_UNFOLDED = 500;
  let batches, timer;

  function filter() {
    batches ??= [...document.querySelectorAll(".batch")].map((batch) => ({
      batch,
      wasOpen: batch.open,
      entries: [...batch.lastElementChild.children].map((item) => [item, folded(item.firstChild.textContent)]),
    }));
    const wanted = folded(input.value.trim());
    let count = 0;
    for (const { batch, wasOpen, entries } of batches) {
      const matches = entries.map(([, text]) => text.includes(wanted));
      const here = matches.filter(Boolean).length;
      if (here) entries.forEach(([item], index) => { item.hidden = !matches[index]; });
      batch.hidden = !here;
      batch.open = wanted ? here > 0 && count < MOST_UNFOLDED : wasOpen;
      count += here;
    }
    found.textContent = wanted ? `${count.toLocaleString("en")} found` : "";
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(filter, 120);
  });
  input.parentElement.hidden = false;
})();
