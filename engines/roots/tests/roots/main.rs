//! The public interface against planted points and Sturm sequences.

mod hard;
mod interface;
mod oracle;
mod planted;
