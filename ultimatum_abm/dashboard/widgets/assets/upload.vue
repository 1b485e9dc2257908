<template>
  <div class="ua-control ua-upload">
    <label>{{ label }}… <input type="file" :aria-label="label" @change="send" /></label>
    <small>{{ help }}</small>
  </div>
</template>

<script>
module.exports = {
  methods: {
    send({ target }) {
      const [file] = target.files;
      if (!file) return;
      const reader = new FileReader();
      reader.onloadend = () => {
        const content = /;base64,(.*)$/.exec(reader.result)?.[1] ?? "";
        this.upload({ name: file.name, size: file.size, content });
        target.value = ""; // so that the same file, once fixed, can be chosen again
      };
      // If the file is too large, only its size is sent, and the server writes the message.
      reader.readAsDataURL(file.size > this.most ? new Blob() : file);
    },
  },
};
</script>
