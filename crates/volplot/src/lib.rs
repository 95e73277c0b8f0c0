//! One figure description, drawn as SVG or PNG.
