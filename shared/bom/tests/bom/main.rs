mod cones;
mod matching;
mod rows;
