// Package imports holds the test that pins which package may know which.
package imports
