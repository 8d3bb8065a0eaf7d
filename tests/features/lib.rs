//! Runs the snippets of the manual's page on optional features.

#[cfg(all(doctest, feature = "all"))]
#[doc = include_str!("../../docs/features.md")]
struct Features;
