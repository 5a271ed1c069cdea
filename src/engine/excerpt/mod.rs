//! The part of a system, its projection, its observer or one automaton that a picture shows.

mod component;
pub(crate) mod graph;
mod request;
pub(crate) mod secrecy;
mod trail;

pub(crate) use component::Component;
pub(crate) use request::{Excerpt, Part, Request, Subject};
