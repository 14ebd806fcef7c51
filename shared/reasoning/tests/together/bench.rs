//! A store with a rule engine and the reasoner. Each text is a document of its own.

use std::collections::BTreeSet;

use ontomill_formats::{Content, read};
use ontomill_reasoning::{Options, Reasoning};
use ontomill_rules::{Engine, SwrlRules};
use ontomill_store::vocab::{PREFIXES, owl, rdf, rdfs};
use ontomill_store::{Change, DocumentId, Step, Store, TermId};

const NAMESPACE: &str = "http://example.org/random#";

pub struct Bench {
    pub store: Store,
    pub engine: Engine,
    pub reasoning: Reasoning,
    documents: u32,
}

impl Bench {
    pub fn new(options: Options) -> Self {
        let mut engine = Engine::new();
        engine.add_source(SwrlRules);
        Self {
            store: Store::default(),
            reasoning: Reasoning::new(options, &mut engine),
            engine,
            documents: 0,
        }
    }

    pub fn of(turtle: &str) -> Self {
        let mut bench = Self::new(Options::default());
        bench.add(turtle);
        bench.settle();
        bench
    }

    pub fn add(&mut self, turtle: &str) -> DocumentId {
        let prefixes = PREFIXES.iter().chain([&("", NAMESPACE)]);
        let header = prefixes.map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n"));
        self.open("test.ttl", &(String::from_iter(header) + turtle))
    }

    pub fn open(&mut self, name: &str, text: &str) -> DocumentId {
        self.documents += 1;
        let (id, blanks) = (DocumentId(self.documents), format!("d{}b", self.documents));
        let parsed = match read(name, text.as_bytes(), &blanks, &mut self.store.terms) {
            Ok(Content::Rdf(parsed)) => parsed,
            other => panic!("{other:?} in {text}"),
        };
        self.apply(vec![
            Step::AddDocument(id, parsed.document),
            Step::Assert(id, parsed.triples),
        ]);
        id
    }

    pub fn apply(&mut self, steps: Vec<Step>) -> Vec<Step> {
        let label = String::new();
        let applied = self.store.apply(&Change { label, steps });
        self.engine.note(&applied);
        self.reasoning.note(&self.store, &applied);
        applied.inverse.steps
    }

    /// Returns false if nothing was left to do.
    pub fn step(&mut self) -> bool {
        let (store, engine) = (&mut self.store, &mut self.engine);
        if engine.has_work() {
            engine.step(store);
        } else if self.reasoning.must_follow(engine) {
            self.reasoning.follow(store, engine);
        } else if self.reasoning.phase().is_some() {
            self.reasoning.step(store, engine);
        } else {
            return false;
        }
        true
    }

    pub fn settle(&mut self) {
        assert!((0..100_000).any(|_| !self.step()), "it does not end");
    }

    pub fn name(&self, term: TermId) -> &str {
        self.store.terms.local_name(term)
    }

    /// Any other name stands for `owl:Thing`.
    pub fn term(&self, name: &str) -> TermId {
        let iri = format!("{NAMESPACE}{name}");
        self.store.terms.find_iri(&iri).unwrap_or(owl::THING)
    }

    /// Lines such as `a type A`, `A sub B` and `a same b`. A class that can have no instances has
    /// just `A sub Nothing`.
    pub fn results(&self) -> BTreeSet<String> {
        let (graph, terms) = (self.store.entailed(), &self.store.terms);
        let is_named = |it: TermId| terms.text(it).starts_with(NAMESPACE);
        let mut lines = BTreeSet::new();
        for (word, predicate) in [
            ("type", rdf::TYPE),
            ("sub", rdfs::SUB_CLASS_OF),
            ("same", owl::SAME_AS),
        ] {
            for triple in graph.with_predicate(predicate) {
                let [left, _, right] = triple.terms();
                let is_wanted = match graph.contains(left, rdfs::SUB_CLASS_OF, owl::NOTHING) {
                    true => right == owl::NOTHING,
                    false => is_named(right) && left != right,
                };
                if is_named(left) && is_wanted {
                    lines.insert(format!("{} {word} {}", self.name(left), self.name(right)));
                }
            }
        }
        lines
    }

    pub fn has(&self, line: &str) -> bool {
        self.results().contains(line)
    }

    /// The foci of the findings with this code, the reasoner's in their order.
    pub fn flagged(&self, code: &str) -> Vec<&str> {
        let mut findings = self.reasoning.findings(&self.store);
        findings.extend(self.engine.inconsistencies(&self.store));
        findings.retain(|it| it.code == code);
        findings.iter().map(|it| self.name(it.focus)).collect()
    }
}
