//! What both of the chores' programs need.

pub mod workspace;
