//! HermiT and Pellet, behind `scripts/peers/Oracle.java`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::claims::{Claims, INCONSISTENT};
use crate::generator::document;

#[derive(Clone, Copy, Debug)]
pub enum Peer {
    HermiT,
    Pellet,
}

pub struct Oracle {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Oracle {
    /// `CLASSPATH` must hold the oracle and both reasoners.
    pub fn start() -> Self {
        let mut process = Command::new("java")
            .args([
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "Oracle",
            ])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Java starts");
        let answers = BufReader::new(process.stdout.take().unwrap());
        Self { process, answers }
    }

    pub fn claims(&mut self, document: &str) -> Result<Claims, String> {
        self.ask(Peer::HermiT, "claims", document)
    }

    /// Whether denying the claim is inconsistent. That avoids the faults of a peer's shortcuts.
    pub fn entails(&mut self, peer: Peer, axioms: &[String], claim: &str) -> Result<bool, String> {
        let axioms = [axioms, &[denial(claim)]].concat();
        let answer = self.ask(peer, "consistency", &document(&axioms, claim))?;
        Ok(answer.contains(INCONSISTENT))
    }

    fn ask(&mut self, peer: Peer, question: &str, document: &str) -> Result<Claims, String> {
        let input = self.process.stdin.as_mut().unwrap();
        let line = format!("{peer:?}\t{question}\t{}\n", document.replace('\n', " "));
        let mut answer = String::new();
        let sent = input.write_all(line.as_bytes());
        if !matches!(
            sent.and_then(|()| self.answers.read_line(&mut answer)),
            Ok(1..)
        ) {
            *self = Self::start();
            return Err("it ended its process".into());
        }
        match answer.trim_end().strip_prefix("unknown\t") {
            Some(reason) => Err(reason.chars().take(120).collect()),
            None => Ok(answer
                .trim_end()
                .split_terminator('\t')
                .map(str::to_owned)
                .collect()),
        }
    }
}

impl Drop for Oracle {
    /// Waiting closes its input, at which it ends.
    fn drop(&mut self) {
        self.process.wait().ok();
    }
}

fn denial(claim: &str) -> String {
    // Keys and rules must not apply to the counterexample, so it has no name.
    let something = |one: String, other: String| {
        format!(
            "Declaration(ObjectProperty(:shows)) ClassAssertion(ObjectSomeValuesFrom(:shows \
             ObjectIntersectionOf({one} {other})) _:witness)"
        )
    };
    match claim.split(' ').collect::<Vec<_>>()[..] {
        ["sub", sub, sup] => something(sub.into(), format!("ObjectComplementOf({sup})")),
        ["type", it, class] => format!("ClassAssertion(ObjectComplementOf({class}) {it})"),
        ["same", one, other] => format!("DifferentIndividuals({one} {other})"),
        ["subobject", sub, sup] => {
            let link = format!("ObjectSomeValuesFrom({sub} :Marked)");
            let no_link = format!("ObjectAllValuesFrom({sup} ObjectComplementOf(:Marked))");
            format!("Declaration(Class(:Marked)) {}", something(link, no_link))
        }
        ["subdata", sub, sup] => format!(
            "Declaration(DataProperty(:marked)) SubDataPropertyOf(:marked {sub}) \
             DisjointDataProperties(:marked {sup}) {}",
            something("owl:Thing".into(), "DataMinCardinality(1 :marked)".into())
        ),
        _ => String::new(),
    }
}
