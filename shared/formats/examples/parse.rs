//! Counts the triples of a Turtle file. `scripts/bench` times it, as the cost of parsing alone.

use std::{env, error::Error, fs};

use oxttl::TurtleParser;

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args_os().nth(1).ok_or("Name a Turtle file.")?;
    let text = fs::read(file)?;
    let triples = TurtleParser::new()
        .for_slice(&text)
        .try_fold(0_u64, |count, triple| triple.map(|_| count + 1))?;
    println!("{triples}");
    Ok(())
}
