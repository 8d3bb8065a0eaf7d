//! `slp verify`.

use std::path::PathBuf;

use serde_json::{Value, json};
use straightline::System;
use straightline::emit::CircuitFile;
use straightline::json::Header;
use straightline::kind::Polynomial;

use crate::failure::Failure;
use crate::ideals::ODDS;
use crate::input::Input;
use crate::output::Output;

/// Check a saved certificate against its system, by evaluating circuits and nothing else
#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 0 if the certificate holds, and 1 if it does not.

Examples:
  slp certify graph.ms | slp verify graph.ms -
  slp verify curve.ms cofactors.slp --poly 'y^3 - z^2'")]
pub struct Verify {
    #[command(flatten)]
    input: Input,
    /// What `slp member` or `slp certify` wrote, as text or JSON, or any circuit file of cofactors
    certificate: PathBuf,
    /// What the cofactors must combine the equations to [default: the JSON's "poly", or 1]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    poly: Option<String>,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

impl Verify {
    pub fn run(self) -> Result<(), Failure> {
        let saved = Input::from(self.certificate);
        if self.input.path().is_none() && saved.path().is_none() {
            return Err(Failure::Input("only one of the two files can be standard input".into()));
        }
        self.output.check(&self.input)?;
        self.output.check(&saved)?;
        let system = self.input.parse(|bytes| System::parse(bytes))?;
        let (file, claim) = read(&saved)?;
        let (theirs, ours) = (file.characteristic(), system.characteristic());
        if theirs != ours && theirs.bits() > 0 {
            return Err(Failure::Input(format!(
                "the certificate has characteristic {theirs}, and the system {ours}"
            )));
        }
        let cofactors = file.circuit::<Polynomial>().map_err(|_| {
            Failure::Input("the cofactors divide or select, so they prove nothing".into())
        })?;
        let source = if self.poly.is_some() { "--poly" } else { "the certificate's \"poly\"" };
        let is_named = self.poly.is_some() || claim.is_some();
        let poly = self.poly.or(claim).unwrap_or_else(|| "1".into());
        let g = system.polynomial(&poly).map_err(|error| Failure::from(error).about(source))?;
        let is_valid = system.ideal().verify(&cofactors, &g)?;
        if self.json {
            self.output.write_json(Header::default(), json!({"valid": is_valid, "poly": poly}))?;
        } else if is_valid {
            self.output.write_line(format!(
                "Valid: the cofactors combine the equations to {poly}.\n\
                 The identity was checked at a random point; {ODDS}."
            ))?;
        } else {
            self.output.write_line("Not valid.")?;
        }
        let hint =
            if is_named { "" } else { "; for a certificate of `slp member`, give its --poly" };
        let reason = || format!("the cofactors do not combine the equations to {poly}{hint}");
        if is_valid { Ok(()) } else { Err(Failure::Other(reason())) }
    }
}

/// The cofactors, and the polynomial that a JSON answer claims them for.
fn read(saved: &Input) -> Result<(CircuitFile, Option<String>), Failure> {
    let bytes = saved.bytes()?;
    if bytes.starts_with(b"#")
        && bytes.split(|&c| c == b'\n').all(|line| matches!(line, [] | [b'#', ..]))
    {
        return Err(Failure::Input(
            "the answer has no cofactors, so there is nothing to verify".into(),
        ));
    }
    let answer =
        saved.parse_bytes(&bytes, |bytes| match serde_json::from_slice::<Value>(bytes) {
            Ok(answer) if answer.is_object() => Ok(Ok(answer)),
            _ => CircuitFile::parse(bytes).map(Err),
        })?;
    let answer = match answer {
        Ok(answer) => answer,
        Err(file) => return Ok((file, None)),
    };
    let text = answer["cofactors"].as_str().ok_or_else(|| {
        Failure::Input("the JSON answer has no \"cofactors\", so there is nothing to verify".into())
    })?;
    let file = CircuitFile::parse(text).map_err(|error| error.in_file("cofactors"))?;
    Ok((file, answer["poly"].as_str().map(str::to_owned)))
}
