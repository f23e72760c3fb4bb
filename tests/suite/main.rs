//! Tests that drive the `rasir` binary, one module a topic.

mod support;
