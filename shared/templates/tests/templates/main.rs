mod compiling;
mod paths;
