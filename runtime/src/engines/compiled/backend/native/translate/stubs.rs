//! The functions that stand for no function of the program: the way in, the way out, and the calls of closures.

use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Switch;
use cranelift_module::Module;

use super::{Writer, signature};
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::native::counted::InstanceId;
use crate::engines::compiled::backend::native::protocol::{Control, Request};
use crate::engines::compiled::ir::flat::KindId;

impl Writer<'_> {
    /// Takes the heap and the link to the host. The program's arguments and results are in the heap, in its frame.
    pub(super) fn entry_stub(&mut self, parameters: &[Value]) {
        let frame = self.unit.shapes.frame();
        self.builder.def_var(self.heap, parameters[0]);
        self.set_control(Control::Link, parameters[1]);
        self.reset_counters();
        let heap = self.start_of_heap();
        let words = frame..frame + self.unit.program.instances[0].parameters;
        let arguments: Vec<_> = words.map(|word| self.load(heap, word)).collect();
        for (word, result) in (frame..).zip(self.call(0, &arguments)) {
            self.store(heap, word, result);
        }
        self.tell(Request::Finish, None);
        self.builder.ins().return_(&[]);
    }

    /// Takes the heap and a message, and passes the message to the function at the address `host`.
    pub(super) fn ask_stub(&mut self, parameters: &[Value], host: usize) {
        self.builder.def_var(self.heap, parameters[0]);
        let arguments = [&[self.control(Control::Link)], &parameters[1..]].concat();
        let signature = signature(self.module.isa().default_call_conv(), arguments.len(), 0);
        let (signature, host) = (self.builder.import_signature(signature), self.constant(host as u64));
        self.builder.ins().call_indirect(signature, host, &arguments);
        self.builder.ins().return_(&[]);
    }

    pub(super) fn dispatch(&mut self, parameters: &[Value], targets: &[(KindId, InstanceId)]) {
        let labels: Vec<_> = targets.iter().map(|_| self.label(0)).collect();
        let mut switch = Switch::new();
        targets.iter().zip(&labels).for_each(|((kind, _), label)| switch.set_entry((*kind).into(), *label));
        let (kind, no_closure) = (self.kind(parameters[0]), self.cold_label());
        switch.emit(&mut self.builder, kind, no_closure);
        for ((_, instance), label) in targets.iter().zip(labels) {
            self.enter(label);
            self.tail_call(*instance, parameters);
        }
        self.enter(no_closure);
        self.halt(Halt::Stuck, None);
    }

    pub(super) fn call(&mut self, instance: InstanceId, arguments: &[Value]) -> Vec<Value> {
        let (callee, arguments) = (self.callee(self.unit.instances[instance]), self.threaded(arguments));
        let call = self.builder.ins().call(callee, &arguments);
        let results = self.builder.inst_results(call).to_vec();
        self.thread(&results).to_vec()
    }

    pub(super) fn tail_call(&mut self, instance: InstanceId, arguments: &[Value]) {
        let (callee, arguments) = (self.callee(self.unit.instances[instance]), self.threaded(arguments));
        self.builder.ins().return_call(callee, &arguments);
    }
}
