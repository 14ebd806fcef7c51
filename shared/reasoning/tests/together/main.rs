mod bench;
mod cases;
#[path = "../../../explain/tests/conformance/random/generator.rs"]
mod generator;
#[path = "../../../explain/tests/conformance/random/grammar.rs"]
mod grammar;
mod lists;
mod nominals;
mod random;
