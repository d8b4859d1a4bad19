//! What the third release promises. Nothing in this folder is ever changed or generated again.

mod client;
mod stored;
