import path from "node:path";

import { expectAccessible } from "../support/accessibility.js";
import { turtle } from "../support/files.js";
import { expect, test } from "../support/fixtures.js";
import { picture } from "../support/pictures.js";

const VEHICLES = turtle(
  "vehicles.ttl",
  `<http://example.org/test> a owl:Ontology .
  :Vehicle a owl:Class ; owl:equivalentClass [ owl:unionOf (:Car :Boat) ] .
  :Car a owl:Class ; owl:disjointWith :Boat ;
    rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :hasPart ; owl:someValuesFrom :Wheel ] .
  :Boat a owl:Class . :Yacht a owl:Class ; rdfs:subClassOf :Boat .
  :Wheel a owl:Class . :hasPart a owl:ObjectProperty ; rdfs:label "has part" .
  :V1 a :Vehicle, [ owl:complementOf :Boat ] .`,
);

const reasons = (scope) => scope.getByRole("group", { name: "Reasons" });
const axioms = (scope) => reasons(scope).getByRole("listitem");
const progress = (page) => page.getByRole("group", { name: "OWL reasoning" });

test("Boat is flagged as soon as the axiom is entered, and its reason leads to the axiom", async ({
  app,
  page,
}) => {
  await app.pickFiles([VEHICLES]);
  await expect(progress(page)).toHaveText("OWL reasoning complete");
  await app.tab("Library");
  await app.selectClass("Boat");
  await app.button("Add to Subclass of").click();
  await page.getByRole("textbox", { name: "Subclass of" }).fill("Car");
  await app.button("Add").click();
  await expect(app.class("Boat")).toContainText("unsatisfiable");
  await expect(axioms(app.details)).toHaveText([/Boat SubClassOf Car/, /Car DisjointWith Boat/]);
  await picture(app, "reasoning");
  await app.button("Another explanation").click();
  await expect(reasons(app.details)).toContainText("There is no other explanation.");
  await expectAccessible(page, "an unsatisfiable class");

  await app.details.getByRole("link", { name: "Edit “Car DisjointWith Boat”" }).click();
  await expect(app.title).toHaveText("Car");
  await app.button("Remove “Boat”", app.details.locator("[aria-current=true]")).click();
  await expect(app.verdict).toContainText("No problems found");
});

test("a DL query is answered, explained, shared and added to the library", async ({
  app,
  page,
  visit,
}) => {
  await app.pickFiles([VEHICLES]);
  await app.tab("Query");
  await page.getByRole("link", { name: "DL query" }).click();
  const field = page.getByRole("textbox", { name: "Class expression" });
  await field.fill("Vehicle and Weel or Car");
  await expect(field).toHaveAccessibleDescription(/Weel/);
  await field.fill("'has part' some Whe");
  await page.getByRole("option", { name: /^Wheel/ }).click();
  await field.press("Enter");
  const answers = (name, scope = page) => scope.getByRole("region", { name, exact: true });
  await expect(answers("Subclasses").getByRole("link")).toHaveText(["Car"]);
  await expect(answers("Instances").getByRole("link")).toHaveText(["V1"]);
  await app.button("Why?", answers("Instances")).click();
  await expect(axioms(page).filter({ hasText: "Vehicle EquivalentTo Car or Boat" })).toBeVisible();
  await expectAccessible(page, "a DL query");

  const guest = await visit(await app.shareLink());
  await expect(answers("Instances", guest.page).getByRole("link")).toHaveText(["V1"]);
  await expect(guest.button("Add to library")).toHaveCount(0);
  await guest.button("Why?", answers("Instances", guest.page)).click();
  await expect(guest.page.getByRole("link", { name: "Show “V1 Type Vehicle”" })).toBeVisible();

  await app.button("Add to library").click();
  await app.dialog.getByLabel("Label").fill("Wheeled");
  await app.submit("Add class");
  await expect(app.title).toHaveText("Wheeled");
  await expect(app.property("Equivalent to", "Description")).toContainText("'has part' some Wheel");
  await expect(app.section("Description")).toContainText("1 subclass, 1 individual");
});

test("an axiom outside OWL 2 DL is listed with the reason, and leads to its editor", async ({
  app,
  page,
}) => {
  const text = `:within a owl:ObjectProperty, owl:TransitiveProperty ; rdfs:label "lies within" .
    :Bolt a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :within ; owl:maxCardinality 2 ] .`;
  await app.pickFiles([turtle("bolts.ttl", text)]);
  await progress(page).getByRole("link", { name: "left out 1 axiom" }).click();
  const row = page.getByRole("list", { name: "Axioms left out" }).getByRole("listitem");
  await expect(row).toHaveText([/Bolt SubClassOf 'lies within' max 2.*transitive/]);
  await row.getByRole("link", { name: /^Edit/ }).click();
  await expect(app.title).toHaveText("Bolt");
  await expect(app.details.locator("[aria-current=true]")).toContainText("'lies within' max 2");
});

test("rule results show while the reasoner runs, and it can be cancelled and resumed", async ({
  app,
  page,
}) => {
  // No short proof shows that 15 pigeons do not fit in 14 holes.
  const range = (length) => Array.from({ length }, (_, at) => at);
  const [pigeons, holes] = [range(15), range(14)];
  const seat = (pigeon, hole) => `:P${pigeon}H${hole}`;
  const text = [
    ":Loft a owl:Class . :Car rdfs:subClassOf :Vehicle . :V1 a :Car .",
    ...pigeons.map((it) => {
      return `:Loft rdfs:subClassOf [ owl:unionOf (${holes.map((hole) => seat(it, hole)).join(" ")}) ] .`;
    }),
    ...holes.map((hole) => {
      return `[] a owl:AllDisjointClasses ; owl:members (${pigeons.map((it) => seat(it, hole)).join(" ")}) .`;
    }),
  ];
  await app.pickFiles([turtle("pigeons.ttl", text.join("\n"))]);
  await expect(progress(page)).toContainText("still running");
  await expect(app.individual("V1")).toBeVisible();
  await app.button("Cancel reasoning").click();
  await app.settled();
  await expect(progress(page)).toContainText("cancelled");
  await app.button("Resume reasoning").click();
  await expect(progress(page)).toContainText("still running");
});

test("pizza shows its two unsatisfiable classes with their reasons", async ({ app }) => {
  test.skip(!process.env.ONTOMILL_CORPUS, "needs ONTOMILL_CORPUS");
  await app.pickFiles([path.join(process.env.ONTOMILL_CORPUS, "ontologies/pizza/pizza.owl")]);
  await app.settled();
  const flagged = app.problems.getByRole("treeitem", { level: 2 });
  await expect(flagged).toHaveText([/^Cheesey ?Vegetable ?Topping/, /^Ice ?Cream/]);
  await flagged.first().click();
  await expect(axioms(app.details)).toHaveCount(3);
  await expect(reasons(app.details)).toContainText(/Disjoint/);
  await app.tab("Review");
  await flagged.last().click();
  await expect(reasons(app.details)).toContainText(/hasTopping Domain Pizza/);
  await expect(
    app.classes.getByRole("treeitem", { name: /^Ice ?Cream unsatisfiable/ }),
  ).toHaveCount(1);
});
