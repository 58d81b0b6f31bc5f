//! From the bytes of a file to a tree of values with their places.

pub(super) mod decode;
pub(super) mod node;
pub(super) mod pasted;
pub(super) mod yaml;
