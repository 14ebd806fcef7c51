// Times ontologies in the page, from the choice of their files until OWL reasoning is done.

import { closePage, corpus, headings, inPage, row, shown } from "./timing.js";

try {
  headings("Ontology", "Page", "Outcome");
  for (const [name, ...files] of [
    ["Pizza", "pizza/pizza.owl"],
    ["Wine with food", "wine/wine.rdf", "wine/food.rdf", "wine/catalog-v001.xml"],
    ["GALEN", "galen/simple-galen.owl"],
  ]) {
    const run = await inPage(...files.map((file) => corpus(`ontologies/${file}`)));
    row(name, shown(run), run.reasoning);
  }
} finally {
  await closePage();
}
