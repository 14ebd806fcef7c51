mod effort;
mod load;
mod random;
mod services;
mod suite;

use std::path::PathBuf;

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("ONTOMILL_CORPUS").expect("ONTOMILL_CORPUS is set")).join(path)
}
