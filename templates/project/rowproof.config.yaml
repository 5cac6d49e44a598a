# Every key is optional. Paths in features start at this folder.
features: [features]
timeout: 30s
