name: siree
