//! Values as the language writes them.

mod print;
mod read;
mod tokens;
