//! Plain statements bypass Oxigraph's parser, and must read exactly as it reads them.

use fastrand::Rng;
use oxrdf::Dataset;
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use crate::{open, refusal, try_open};

const SEEDS: u64 = 20_000;

const DIRECTIVES: &str = "@prefix : <urn:other:> .|PREFIX e: <http://other/#>|@prefix:<urn:tight:>.
    |@prefix e: <relative/> .|prefix # c\n e: <urn:\\u0041:>|@base <http://b/c/> .|@prefix a: <urn:a:> .
    |<urn:g> { :s :p :o . :s :p :t . }|:s :p :a\\~.prefix : <urn:no:> .";
const NAMES: &str = ":s|:t|e:p|<urn:x:s>|<http://e/p>|:|:1|:a.b|:a-|:_";
const ODD_NAMES: &str = ":-a|:.a|:a.|:a..|:a:b|:a%20|:a\\.|:é|:aé|x:a|a:a|e.:a|prefix:|<r>|<>|<a b>
    |<http://e/../p>|<file:x/./y>|<urn:\\u0041>|<urn:é>|<urn:%>|<urn:x|_:|_:a.b|_:-|_:a:b|_:é|a|[]
    |[ :p _:c ]|( _:b )|true|rdf:langString|<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>";
const VALUES: &str = "\"v\"|\"\"|\"é . # ;\"|\"v\"@en|1|-1|0.50|_:a|_:b";
const ODD_VALUES: &str =
    "\"v\"@EN|\"v\"@en-GB|\"v\"@e|\"v\"@en1|\"v\" @en|\"v\"@en--ltr|\"a\\\"b\"|'v'
    |\"\"\"v\"\"\"|\"a\nb\"|\"v|\"v\"^^|1.|.5|1.e3|1e3|+1|-|1-2|1.2.3|1a|1:a";
const ODD_GAPS: &str = "|\t|  |\n|\r|\r\n| # c .\n| #\r|#c\n|\u{c}|;|,|.";

struct Writer(Rng);

impl Writer {
    /// Most files must be valid, or nothing but their first fault would be compared.
    fn pick(&mut self, usual: &'static str, odd: &'static str) -> String {
        let choices = if self.0.usize(..25) == 0 { odd } else { usual };
        let choices = choices.replace("\n    |", "|");
        let choices: Vec<_> = choices.split('|').collect();
        self.0.choice(choices).unwrap().to_owned()
    }

    fn object(&mut self, names: &'static str) -> String {
        match self.0.usize(..5) {
            0 | 1 => self.pick(names, ODD_NAMES),
            2 => format!("\"1\"^^{}", self.pick(names, ODD_NAMES)),
            _ => self.pick(VALUES, ODD_VALUES),
        }
    }

    fn joined(&mut self, words: Vec<String>) -> String {
        let spaced = words.into_iter().map(|it| it + &self.pick(" ", ODD_GAPS));
        spaced.collect()
    }

    fn turtle(&mut self) -> String {
        let mut words = Vec::new();
        for _ in 0..self.0.usize(1..4) {
            words.extend((self.0.usize(..4) == 0).then(|| self.pick(DIRECTIVES, DIRECTIVES)));
            words.push(self.pick(":s|<urn:x:s>|_:a|_:b", ODD_NAMES));
            loop {
                words.extend([
                    self.pick("a|e:p|<http://e/p>", ODD_NAMES),
                    self.object(NAMES),
                ]);
                while self.0.usize(..4) == 0 {
                    words.extend([",".to_owned(), self.object(NAMES)]);
                }
                if self.0.bool() {
                    break;
                }
                words.push(";".to_owned());
            }
            words.push(self.pick(".|.|.|; .", "|;;.|..|<urn:g> .|}"));
        }
        let rdf = "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .";
        format!("@prefix : <urn:x:> . @prefix e: <http://e/> . {rdf}\n") + &self.joined(words)
    }

    fn lines(&mut self) -> String {
        let names = "<urn:x:s>|<http://e/p>";
        let line = |_| {
            let [subject, property] = [(); 2].map(|()| self.pick(names, ODD_NAMES));
            let end = self.pick(".|.|<urn:g> .", "|;|. <urn:s> <urn:p> <urn:o> .");
            let words = vec![subject, property, self.object(names), end];
            self.joined(words) + &self.pick("\n", "\r|\r\n|")
        };
        (0..3).map(line).collect()
    }
}

fn parsed(text: &str) -> Result<Dataset, TurtleSyntaxError> {
    let turtle = TriGParser::new().with_base_iri("file:///file").unwrap();
    let lines: Result<Dataset, _> = NQuadsParser::new().for_slice(text).collect();
    let mut dataset = lines.or_else(|_| turtle.for_slice(text).collect())?;
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    Ok(dataset)
}

#[test]
fn any_text_reads_as_with_the_parser_alone() {
    let mut valid = 0;
    for seed in 0..SEEDS {
        let mut writer = Writer(Rng::with_seed(seed));
        let text = match seed % 3 {
            0 => writer.lines(),
            _ => writer.turtle(),
        };
        let ours = try_open("file", &text).map(|it| it.dataset());
        assert_eq!(ours.ok(), parsed(&text).ok(), "seed {seed}:\n{text}");
        valid += u64::from(parsed(&text).is_ok());
    }
    assert!((SEEDS / 5..SEEDS * 4 / 5).contains(&valid), "{valid}");
}

#[test]
fn lines_are_counted_through_plain_statements() {
    for (head, plain) in [
        ("", "<urn:s> <urn:p> \"v\" .\n"),
        ("PREFIX : <urn:> ", ":s :p 1 .\n"),
    ] {
        let start = format!("{head}{}", plain.repeat(3));
        let opened = open(format!("{start}<urn:t> <urn:p> <urn:o> ."));
        assert_eq!(opened.line_of("urn:t"), Some(4));
        let fault = refusal(format!("{start}<urn:t> <urn:p> ? .\n{plain}"));
        assert_eq!(fault.line, Some(4));
    }
}
