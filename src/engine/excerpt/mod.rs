//! The part of a system, its projection or its observer that a picture shows.

pub(crate) mod graph;
mod request;
mod trail;

pub(crate) use request::{Excerpt, Part, Request, Subject};
