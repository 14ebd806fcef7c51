//! Small random ontologies within OWL 2 DL, as axioms in functional syntax.

use fastrand::Rng;

use super::grammar::{DATA_RANGES, FLAVOURS, Flavour, Templates, VALUE_KINDS, Values};

const CLASSES: Templates = &[":A", ":B", ":C", ":D", ":E", ":F", ":G"];
const INDIVIDUALS: Templates = &[":a", ":b", ":c", ":d"];
const DATA_PROPERTIES: Templates = &[":p", ":q"];
/// The first two are simple.
const OBJECT_PROPERTIES: Templates = &[":r", ":s", ":t", ":u"];

pub fn flavour(seed: u64) -> &'static Flavour {
    &FLAVOURS[(seed % FLAVOURS.len() as u64) as usize]
}

pub fn generate(seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        flavour: flavour(seed),
        classes: &CLASSES[..random.usize(4..=CLASSES.len())],
        individuals: &INDIVIDUALS[..random.usize(2..=INDIVIDUALS.len())],
        properties: &OBJECT_PROPERTIES[..random.usize(1..=OBJECT_PROPERTIES.len())],
        values: &VALUE_KINDS[random.usize(..VALUE_KINDS.len())],
        random,
    };
    generator.ontology()
}

/// A document with these axioms, which declares their names and those in `also`.
pub fn document(axioms: &[String], also: &str) -> String {
    let texts = axioms.iter().map(String::as_str).chain([also]);
    let words: Vec<_> = texts.flat_map(|it| it.split([' ', '(', ')'])).collect();
    let mut lines = vec!["Prefix(:=<http://example.org/random#>)".to_owned()];
    let prefixes = ontomill_store::vocab::PREFIXES.iter();
    let used = prefixes.filter(|(prefix, _)| {
        let start = format!("{prefix}:");
        words.iter().any(|it| it.contains(&start))
    });
    lines.extend(used.map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)")));
    lines.push("Ontology(".into());
    for (kind, names) in [
        ("Class", CLASSES),
        ("ObjectProperty", OBJECT_PROPERTIES),
        ("DataProperty", DATA_PROPERTIES),
        ("NamedIndividual", INDIVIDUALS),
    ] {
        let used = names.iter().filter(|it| words.contains(it));
        lines.extend(used.map(|name| format!("Declaration({kind}({name}))")));
    }
    lines.extend_from_slice(axioms);
    lines.join("\n") + "\n)\n"
}

/// What stands between the first bracket and its match, split at the outermost spaces.
pub fn operands(text: &str) -> Vec<&str> {
    let (mut found, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        depth += i32::from(letter == '(');
        if depth == 1 && "( )".contains(letter) {
            found.extend((letter != '(').then(|| &text[start..at]));
            start = at + 1;
            if letter == ')' {
                break;
            }
        }
        depth -= i32::from(letter == ')');
    }
    found
}

/// Tools differ on whether a thing that is listed twice is disjoint from itself.
pub fn repeats_an_operand(axiom: &str) -> bool {
    let operands = operands(axiom);
    let spelling = |text: &str| {
        let mut words: Vec<_> = text.split([' ', '(', ')']).map(str::to_owned).collect();
        words.sort();
        words.dedup();
        words
    };
    let lists = ["Disjoint", "Different", "Equivalent", "Same"];
    lists.iter().any(|it| axiom.starts_with(it))
        && (1..operands.len()).any(|at| {
            operands[..at]
                .iter()
                .any(|it| spelling(it) == spelling(operands[at]))
        })
}

struct Generator {
    random: Rng,
    flavour: &'static Flavour,
    classes: Templates,
    individuals: Templates,
    properties: Templates,
    values: &'static Values,
}

impl Generator {
    fn ontology(&mut self) -> Vec<String> {
        let mut axioms = Vec::new();
        let mut more = self.random.usize(6..=14);
        if self.flavour.is_acyclic {
            let all = self.classes;
            for (at, class) in all[..all.len() - 2].iter().enumerate() {
                self.classes = &all[at + 1..];
                let kind = self.pick(&["EquivalentClasses", "EquivalentClasses", "SubClassOf"]);
                axioms.push(self.expand(&format!("{kind}({class} $C)"), 0));
            }
            self.classes = all;
            more = self.random.usize(..4);
        }
        for _ in 0..more {
            let template = self.pick_among(self.flavour.axioms);
            axioms.push(self.expand(template, 0));
        }
        axioms.retain(|it| !repeats_an_operand(it));
        axioms
    }

    fn expand(&mut self, template: &str, depth: u32) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            let filling = self.fill(hole, depth);
            text += &self.expand(filling, depth + 1);
            text += rest;
        }
        text
    }

    fn fill(&mut self, hole: &str, depth: u32) -> &'static str {
        let simple = &self.properties[..self.properties.len().min(2)];
        match hole {
            "A" => self.pick(self.classes),
            "C" if self.random.u32(..10) < [9, 3, 1, 0][depth.min(3) as usize] => {
                self.pick_among(self.flavour.classes)
            }
            "C" if self.random.u32(..12) == 0 => {
                self.pick(&["owl:Thing", "owl:Thing", "owl:Nothing"])
            }
            "C" => "$A",
            // Any property, a simple one, and one that comes before `:u`. Capitals may be inverted.
            "R" => self.perhaps_inverse("$r", "ObjectInverseOf($r)"),
            "S" => self.perhaps_inverse("$s", "ObjectInverseOf($s)"),
            "T" => self.perhaps_inverse("$t", "ObjectInverseOf($t)"),
            "r" => self.pick(self.properties),
            "s" => self.pick(simple),
            "t" => self.pick(&OBJECT_PROPERTIES[..3]),
            "i" => self.pick(self.individuals),
            "n" => self.pick(&["0", "1", "1", "2", "2", "2", "3"]),
            "p" => self.pick(DATA_PROPERTIES),
            "D" => self.pick(DATA_RANGES),
            "d" if self.random.u32(..12) == 0 => self.pick(&["xsd:integer", "xsd:string"]),
            "d" => self.pick(self.values.datatypes),
            "v" => self.pick(self.values.literals),
            "k" => "\"$n\"^^xsd:integer",
            "x" => "Variable(:x)",
            "y" => "Variable(:y)",
            "z" => "Variable(:z)",
            _ => unreachable!("${hole} stands for nothing"),
        }
    }

    fn perhaps_inverse(&mut self, named: &'static str, inverse: &'static str) -> &'static str {
        if self.flavour.has_inverses && self.random.u32(..3) == 0 {
            inverse
        } else {
            named
        }
    }

    fn pick_among(&mut self, groups: &[Templates]) -> &'static str {
        self.pick(&groups.concat())
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}
