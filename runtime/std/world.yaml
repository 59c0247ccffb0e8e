components: {}
