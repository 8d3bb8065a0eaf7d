//! Executable memory, and the calls into it. All of the compiler's `unsafe` is here.
#![allow(unsafe_code)]

use std::fmt::Display;
use std::sync::{Mutex, PoisonError};

use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::arithmetic::Arithmetic;
use super::translate::Translator;
use crate::schedule::Schedule;

/// Why there is no machine code: Cranelift does not know this processor, or the system refuses
/// executable memory. The prepared circuit still runs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the circuit cannot be compiled here: {0}")]
pub struct CompileError(String);

fn failure(cause: impl Display) -> CompileError {
    CompileError(cause.to_string())
}

/// Takes the inputs, the registers and the outputs, and returns 0 unless a division has failed.
type Part<T> = unsafe extern "C" fn(*const T, *mut T, *mut T) -> u8;

/// The machine code of a schedule. `T` is `f64` or `u64`, as `Compilable` is sealed.
pub(super) struct Code<T> {
    parts: Vec<Part<T>>,
    /// Of the inputs, the registers and the outputs.
    lengths: [usize; 3],
    /// Owns the memory. The lock is never taken: it makes the module `Sync`.
    module: Mutex<Option<JITModule>>,
}

fn module() -> Result<JITModule, CompileError> {
    let mut flags = settings::builder();
    let choices = [
        // The builder has folded and shared already.
        ("opt_level", "none"),
        ("enable_verifier", "false"),
        // A frame may be larger than the stack's guard page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ];
    for (name, value) in choices {
        flags.set(name, value).map_err(failure)?;
    }
    let processor = cranelift_native::builder().map_err(failure)?;
    let isa = processor.finish(settings::Flags::new(flags)).map_err(failure)?;
    Ok(JITModule::new(JITBuilder::with_isa(isa, default_libcall_names())))
}

impl<T> Code<T> {
    pub fn new(schedule: &Schedule, arithmetic: Arithmetic) -> Result<Self, CompileError> {
        const { assert!(size_of::<T>() == 8) };
        let lengths = [schedule.input_count, schedule.register_count, schedule.outputs.len()];
        if lengths.iter().any(|&length| i32::try_from(8 * length).is_err()) {
            return Err(failure("its values take more than 2 GiB"));
        }
        // From here on, an early return frees the memory.
        let mut code = Self { parts: Vec::new(), lengths, module: Mutex::new(Some(module()?)) };
        let module = code.module.get_mut().unwrap_or_else(PoisonError::into_inner);
        let module = module.as_mut().expect("it is taken only in `drop`");

        let mut context = module.make_context();
        let mut translator = Translator::new(schedule, arithmetic, module.target_config());
        let mut ids = Vec::new();
        while translator.next_part(&mut context.func) {
            let id = module.declare_anonymous_function(&context.func.signature).map_err(failure)?;
            module.define_function(id, &mut context).map_err(failure)?;
            module.clear_context(&mut context);
            ids.push(id);
        }
        module.finalize_definitions().map_err(failure)?;
        for id in ids {
            let address = module.get_finalized_function(id);
            // SAFETY: the translator gives each function the signature of `Part`, in the
            // platform's C convention, and it is now executable.
            code.parts.push(unsafe { std::mem::transmute::<*const u8, Part<T>>(address) });
        }
        Ok(code)
    }

    /// `false` if a length is wrong or a division has failed. The registers must hold the
    /// constants, and keep them.
    #[inline]
    pub fn run(&self, inputs: &[T], registers: &mut [T], outputs: &mut [T]) -> bool {
        let [input_count, register_count, output_count] = self.lengths;
        if inputs.len() != input_count
            || registers.len() != register_count
            || outputs.len() != output_count
        {
            return false;
        }
        self.parts.iter().all(|part| {
            // SAFETY: the code lives as long as `self`. It touches memory only at fixed places
            // below the schedule's three lengths, which these slices have, and does not write the
            // inputs. Any eight bytes are a `T`. It has no instruction that can trap, and the one
            // function that it calls does not panic.
            unsafe { part(inputs.as_ptr(), registers.as_mut_ptr(), outputs.as_mut_ptr()) == 0 }
        })
    }
}

impl<T> Drop for Code<T> {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            // SAFETY: the only pointers to the code are `parts`, and no call of `run` is under way.
            unsafe { module.free_memory() };
        }
    }
}
