package dissect

import "context"

// MessagesIn returns the distinct messages of capture files, as far as those can be read.
// The readers import this package, so only the external tests can set it.
var MessagesIn func(ctx context.Context, paths ...string) ([][]byte, error)
