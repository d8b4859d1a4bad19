const _: () = express_runtime::__private::require_format(1000);

fn main() {}
