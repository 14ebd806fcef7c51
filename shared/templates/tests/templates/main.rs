mod compiling;
mod diagram_drawing;
mod diagram_edits;
mod diagram_graph;
mod diagram_support;
mod objects;
mod paths;
