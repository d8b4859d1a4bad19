// E0080: do not fit this version
const _: () = conformance::renamed_runtime::__private::require_format(1000);

fn main() {}
