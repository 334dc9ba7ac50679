import { mount } from 'svelte';
import App from './App.svelte';
import './theme.css';
import './elements.css';

mount(App, { target: document.body });
