// Package e2e tests the real pcepdump binary on real interfaces, each test in
// network namespaces of its own. The tests need Linux and root.
package e2e
