//! From a counted program to Cranelift's instructions.
//!
//! Each function takes three words before its parameters, and gives them back before its results: the start of the
//! heap, the beats that are left, and the steps so far. So they stay in registers, and no frame has to save them.

mod arithmetic;
mod cells;
mod control;
mod memory;
mod metering;
mod stubs;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, FuncRef, InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};
use rustc_hash::FxHashMap;

use self::control::Frame;
use self::metering::Account;
use super::counted::{Body, Program};
use super::protocol::{Reach, Request};
use super::refused::Refused;
use crate::engines::compiled::backend::heap::Shapes;
use crate::engines::compiled::ir::{Atom, PerVar, Var};

/// The most statements that are compiled. Cranelift cannot be interrupted, and takes about a second for these.
const MAX_STATEMENTS: usize = 40_000;

/// The address space for the code of one program.
const CODE_BYTES: usize = 32 << 20;

/// The most steps in all blocks together, so that those between two reports fit in a word.
const MAX_STEPS: u64 = 1 << 40;

/// How many words each function passes on beside its own.
const THREADED: usize = 3;

/// An empty module for this machine.
pub fn module() -> Result<JITModule, Refused> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", "true"),
        // Both lengthen the lives of values that are cheaper to load or compute again.
        ("enable_alias_analysis", "false"),
        ("enable_licm", "false"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        // Tail calls need it.
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value)?;
    }
    let isa = cranelift_native::builder().map_err(|_| Refused)?.finish(settings::Flags::new(flags))?;
    let mut builder = JITBuilder::with_isa(isa, default_libcall_names());
    // Separate mappings could lie further apart than a call reaches.
    builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(CODE_BYTES)?));
    Ok(JITModule::new(builder))
}

/// Adds `program` to the module, and gives its entry. `host` is the address of the function that takes requests.
pub fn define(
    module: &mut JITModule,
    program: &Program,
    shapes: &Shapes,
    reach: Reach,
    host: usize,
) -> Result<FuncId, Refused> {
    if !is_modest(program, shapes.frame()) {
        return Err(Refused);
    }
    let mut declare = |convention, parameters, results| {
        module.declare_anonymous_function(&signature(convention, parameters, results)).map_err(Refused::from)
    };
    let instances = program.instances.iter();
    let instances = instances.map(|it| declare(CallConv::Tail, THREADED + it.parameters, THREADED + it.results));
    let instances = instances.collect::<Result<_, _>>()?;
    // A request saves every register itself, so the code around a rare one pays nothing for it.
    let ask = declare(CallConv::PreserveAll, 5, 0)?;
    let entry = module.declare_anonymous_function(&signature(module.isa().default_call_conv(), 2, 0))?;
    let unit = Unit { program, shapes, reach, instances, ask };

    let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
    let mut values = PerVar::new(program.variables);
    let mut define = |id: FuncId, write: &dyn Fn(&mut Writer, &[Value])| -> Result<(), Refused> {
        module.clear_context(&mut context);
        context.func.signature = module.declarations().get_function_decl(id).signature.clone();
        let builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        Writer::new(&unit, module, builder, &mut values).write(write);
        let defined = module.define_function(id, &mut context);
        debug_assert!(defined.is_ok(), "{defined:?} in {}", context.func);
        Ok(defined?)
    };
    define(ask, &|writer, parameters| writer.ask_stub(parameters, host))?;
    define(entry, &|writer, parameters| writer.entry_stub(parameters))?;
    for (id, instance) in unit.instances.iter().zip(&program.instances) {
        define(*id, &|writer, parameters| {
            let parameters = writer.thread(parameters);
            match &instance.body {
                Body::Code { shared_on_entry, block } => writer.function(parameters, shared_on_entry, block),
                Body::Dispatch(targets) => writer.dispatch(parameters, targets),
            }
        })?;
    }
    Ok(entry)
}

fn is_modest(program: &Program, frame: usize) -> bool {
    let (mut statements, mut steps) = (0, 0_u64);
    for instance in &program.instances {
        match &instance.body {
            Body::Dispatch(targets) => statements += targets.len(),
            Body::Code { block, .. } => block.walk(&mut |block| {
                let words =
                    block.operands().count() + block.statements.iter().map(|it| it.results.len()).sum::<usize>();
                statements += block.statements.len().max(words / 4);
                steps = steps.saturating_add(block.steps).saturating_add(block.cost);
            }),
        }
    }
    // The free lists, one for each size of cell, and the constants come before the frame. So this bounds every offset.
    let entry = &program.instances[0];
    statements <= MAX_STATEMENTS && steps <= MAX_STEPS && frame + entry.parameters + entry.results < Reach::SLACK
}

fn signature(call_conv: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(I64); count];
    Signature { params: words(parameters), returns: words(results), call_conv }
}

/// What all the functions of a program share.
struct Unit<'a> {
    program: &'a Program<'a>,
    shapes: &'a Shapes,
    reach: Reach,
    instances: Vec<FuncId>,
    ask: FuncId,
}

/// Writes one function.
struct Writer<'a> {
    unit: &'a Unit<'a>,
    module: &'a mut JITModule,
    builder: FunctionBuilder<'a>,
    values: &'a mut PerVar<Option<Value>>,
    callees: FxHashMap<FuncId, FuncRef>,
    heap: Variable,
    beats: Variable,
    steps: Variable,
    account: Account,
    frame: Frame,
}

impl<'a> Writer<'a> {
    fn new(
        unit: &'a Unit<'a>,
        module: &'a mut JITModule,
        mut builder: FunctionBuilder<'a>,
        values: &'a mut PerVar<Option<Value>>,
    ) -> Self {
        let [heap, beats, steps] = [(); THREADED].map(|()| builder.declare_var(I64));
        let (callees, account, frame) = Default::default();
        Writer { unit, module, builder, values, callees, heap, beats, steps, account, frame }
    }

    fn write(mut self, body: &dyn Fn(&mut Writer, &[Value])) {
        let start = self.builder.create_block();
        self.builder.append_block_params_for_function_params(start);
        let parameters = self.enter(start);
        body(&mut self, &parameters);
        self.builder.seal_all_blocks();
        self.builder.finalize(self.module.target_config());
    }

    /// Takes the threaded words from the front of `words`, and gives the rest.
    fn thread<'w>(&mut self, words: &'w [Value]) -> &'w [Value] {
        for (variable, word) in [self.heap, self.beats, self.steps].into_iter().zip(words) {
            self.builder.def_var(variable, *word);
        }
        &words[THREADED..]
    }

    /// The threaded words, and then `words`.
    fn threaded(&mut self, words: &[Value]) -> Vec<Value> {
        let threaded = [self.heap, self.beats, self.steps].map(|variable| self.builder.use_var(variable));
        [&threaded, words].concat()
    }

    fn callee(&mut self, id: FuncId) -> FuncRef {
        *self.callees.entry(id).or_insert_with(|| self.module.declare_func_in_func(id, self.builder.func))
    }

    fn ask(&mut self, request: Request, words: &[Value]) {
        let mut arguments = vec![self.builder.use_var(self.heap), self.constant(request.code())];
        arguments.extend(words);
        arguments.resize(5, arguments[1]);
        let ask = self.callee(self.unit.ask);
        self.builder.ins().call(ask, &arguments);
    }

    fn constant(&mut self, bits: u64) -> Value {
        self.builder.ins().iconst(I64, bits.cast_signed())
    }

    fn value(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Var(var) => self.values[var].expect("a variable is defined before it is used"),
            Atom::Constant(bits) => self.constant(bits),
        }
    }

    fn all(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|atom| self.value(*atom)).collect()
    }

    fn bind(&mut self, variables: &[Var], values: &[Value]) {
        variables.iter().zip(values).for_each(|(var, value)| self.values[*var] = Some(*value));
    }

    /// A new block with this many parameters.
    fn label(&mut self, parameters: usize) -> ir::Block {
        let label = self.builder.create_block();
        (0..parameters).for_each(|_| _ = self.builder.append_block_param(label, I64));
        label
    }

    /// A new block that is seldom run, and is laid out of the way.
    fn cold_label(&mut self) -> ir::Block {
        let label = self.label(0);
        self.builder.set_cold_block(label);
        label
    }

    /// Goes on in a block to which all jumps have been written, and gives its parameters.
    fn enter(&mut self, label: ir::Block) -> Vec<Value> {
        self.builder.switch_to_block(label);
        self.builder.seal_block(label);
        self.builder.block_params(label).to_vec()
    }

    fn goto(&mut self, label: ir::Block, values: &[Value]) {
        self.builder.ins().jump(label, &block_arguments(values));
    }

    fn fork(&mut self, condition: Value, then: ir::Block, otherwise: ir::Block) {
        self.builder.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Writes code that runs only if `condition` holds, which it seldom does.
    fn rarely(&mut self, condition: Value, write: impl FnOnce(&mut Self)) {
        let (rare, after) = (self.cold_label(), self.label(0));
        self.fork(condition, rare, after);
        self.enter(rare);
        write(self);
        self.goto(after, &[]);
        self.enter(after);
    }
}

fn block_arguments(values: &[Value]) -> Vec<ir::BlockArg> {
    values.iter().copied().map(ir::BlockArg::Value).collect()
}
